package org.lanspan.diagnosis.internal.why;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.wire.Names;
import org.lanspan.wire.SafeText;
import org.xbill.DNS.Name;

/**
 * Matches services against the name given to {@code why}: a name or a part of one, a host, a type,
 * or a name and a type in any zone.
 *
 * @param title as it is safe to show
 * @param words in lower case; empty for every instance of the type
 */
record ServicePattern(String title, String words, Optional<Name> type) {
  private static final int MAX_LENGTH = 1024;
  private static final Pattern TYPED =
      Pattern.compile("(?is)(?:(.+)\\.)?(_[^.\\\\]{1,62}\\._[a-z]{1,62})(?:\\..*)?");

  /** How well a service fits; the best first. */
  enum Fit {
    NAME,
    HOST,
    PART,
    NONE
  }

  /** Throws IllegalArgumentException with the cause. */
  static ServicePattern parse(String typed) {
    if (typed.isBlank() || typed.length() > MAX_LENGTH) {
      throw new IllegalArgumentException("give the name of a service, a part of it, or its host");
    }
    String title = SafeText.of(typed.getBytes(UTF_8));
    Matcher parts = TYPED.matcher(typed);
    if (!parts.matches()) {
      return new ServicePattern(title, lower(typed), Optional.empty());
    }
    return new ServicePattern(
        title,
        parts.group(1) == null ? "" : lower(parts.group(1)),
        Optional.of(Names.parse(parts.group(2) + ".local")));
  }

  Fit fit(Name instance, Optional<Name> target) {
    if (type.isPresent() && !instance.subdomain(type.get())) {
      return Fit.NONE;
    }
    String name = lower(DnsSdName.of(instance).instanceText());
    if (words.isEmpty() || name.equals(words) || name.equals(unescaped())) {
      return Fit.NAME;
    }
    String host = lower(target.map(Names::text).orElse(""));
    if (!host.isEmpty() && (words + ".").startsWith(host.split("\\.", -1)[0] + ".")) {
      return Fit.HOST;
    }
    return name.contains(words.strip()) ? Fit.PART : Fit.NONE;
  }

  /** As dig prints a name, with {@code \032} for a space. */
  private String unescaped() {
    if (!words.contains("\\")) {
      return words;
    }
    try {
      return lower(SafeText.of(Names.label(Names.parse(words), 0)));
    } catch (IllegalArgumentException e) {
      return words;
    }
  }

  private static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
