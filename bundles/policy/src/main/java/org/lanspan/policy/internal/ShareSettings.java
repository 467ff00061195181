package org.lanspan.policy.internal;

import java.util.List;
import java.util.Map;
import org.lanspan.api.control.Options;
import org.lanspan.api.options.FileOption;
import org.lanspan.api.options.FileSection;
import org.lanspan.api.options.TextKind;
import org.lanspan.api.policy.Audience;
import org.lanspan.api.policy.Share;
import org.lanspan.wire.Names;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import org.xbill.DNS.Name;

/** Declares the options of {@code config share}, and reads them into a {@link Share}. */
public final class ShareSettings {
  /** The options of a share. */
  @ObjectClassDefinition(
      name = "Lanspan share",
      factoryPid = Share.FACTORY_PID,
      description =
          "Shows some services of one link to other links, in unicast DNS and in `.local`. See"
              + " [Who sees what](policy.md).")
  @FileSection("share")
  public @interface Config {
    @AttributeDefinition(
        description = "The link that the services are on, or `srp` for registrations.")
    @FileOption(kind = TextKind.LINK_OR_SRP)
    String from();

    @AttributeDefinition(description = "Who sees them. A prefix gets unicast DNS only.")
    @FileOption(kind = TextKind.LINK_OR_PREFIX)
    String[] to();

    @AttributeDefinition(
        description = "Such as `_googlecast._tcp`. Its subtypes go with it.",
        required = false)
    @FileOption(kind = TextKind.SERVICE_TYPE, unset = "every type")
    String[] type() default {};

    @AttributeDefinition(
        description =
            "`*` is any text, and ASCII case is ignored. A share with no `type` and no `name`"
                + " also shows hosts that have no service; `name '*'` leaves those out.",
        required = false)
    @FileOption(kind = TextKind.INSTANCE, unset = "every instance")
    String[] name() default {};
  }

  private ShareSettings() {}

  /** Throws IllegalArgumentException with the cause, since a part of a share could show more. */
  static Share read(String name, Map<String, ?> properties) {
    Options options = new Options(properties);
    List<String> from = options.texts("from");
    Audience to = Audience.parse(options.texts("to"));
    if (from.size() != 1 || to.isEmpty()) {
      throw new IllegalArgumentException("it needs one 'from' and at least one 'to'");
    }
    List<Name> types = options.texts("type").stream().map(ShareSettings::type).toList();
    return new Share(name, from.get(0), to, types, options.texts("name"));
  }

  private static Name type(String text) {
    Name type = Names.parse(text);
    if (type.labels() != 3 || Names.label(type, 1)[0] != '_') {
      throw new IllegalArgumentException("'" + text + "' is not a type such as _ipp._tcp");
    }
    return Names.move(type, Name.root, Names.LOCAL).orElseThrow();
  }
}
