package org.lanspan.api.policy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.lanspan.api.net.Ascii.lower;

import java.util.List;
import org.xbill.DNS.Name;

/**
 * A {@code config share} rule, which shows some services of one link, or of the registrar, to
 * certain clients.
 *
 * @param from a link's name, or {@link #REGISTRAR}
 * @param types such as {@code _ipp._tcp.local}; none means every type
 * @param names patterns for the instance name, in which {@code *} is any text; none means every one
 */
public record Share(String name, String from, Audience to, List<Name> types, List<String> names) {
  public static final String FACTORY_PID = "org.lanspan.share";

  /** The source that stands for SRP registrations. */
  public static final String REGISTRAR = "srp";

  /** The type's two labels, {@code local} and the root. */
  private static final int TYPE_LABELS = 4;

  public Share {
    types = List.copyOf(types);
    names = List.copyOf(names);
  }

  /** Whether it may show instances of the type that this {@code .local} name is at or below. */
  public boolean coversType(Name name) {
    return name.labels() >= TYPE_LABELS
        && (types.isEmpty() || types.stream().anyMatch(name::subdomain));
  }

  /** Whether it shows the service of this name, such as {@code Laser._ipp._tcp.local}. */
  public boolean shows(Name instance) {
    if (instance.labels() <= TYPE_LABELS || !coversType(instance)) {
      return false;
    }
    return names.isEmpty()
        || (instance.labels() == TYPE_LABELS + 1
            && names.stream().anyMatch(p -> matches(p.getBytes(UTF_8), instance.getLabel(0))));
  }

  /** Ignores ASCII case. The label starts with its length. Only the last star is ever retried. */
  private static boolean matches(byte[] pattern, byte[] label) {
    int inPattern = 0;
    int inLabel = 1;
    int star = -1;
    int resume = 0;
    while (inLabel < label.length) {
      if (inPattern < pattern.length && pattern[inPattern] == '*') {
        star = inPattern++;
        resume = inLabel;
      } else if (inPattern < pattern.length && lower(pattern[inPattern]) == lower(label[inLabel])) {
        inPattern++;
        inLabel++;
      } else if (star >= 0) {
        inPattern = star + 1;
        inLabel = ++resume;
      } else {
        return false;
      }
    }
    while (inPattern < pattern.length && pattern[inPattern] == '*') {
      inPattern++;
    }
    return inPattern == pattern.length;
  }
}
