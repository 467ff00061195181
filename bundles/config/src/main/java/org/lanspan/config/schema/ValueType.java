package org.lanspan.config.schema;

import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Prefix;
import org.lanspan.api.options.TextKind;
import org.lanspan.config.syntax.Spelling;
import org.lanspan.crypto.PeerCertificates;
import org.lanspan.wire.Names;

/** Parses the text of an option as a number, a choice, a flag or text of a certain form. */
public sealed interface ValueType {
  /**
   * The value for Config Admin: a String, Integer or Boolean.
   *
   * @param folder where relative paths start
   * @throws IllegalArgumentException with the cause, and advice on correcting it
   */
  Object parse(String text, Path folder);

  /** A whole number from {@code min} to {@code max}. */
  record Range(int min, int max) implements ValueType {
    @Override
    public Integer parse(String text, Path folder) {
      if (text.matches("-?[0-9]{1,18}")) {
        long number = Long.parseLong(text);
        if (number >= min && number <= max) {
          return (int) number;
        }
      }
      throw wrong(text, "is not allowed; use a whole number from " + min + " to " + max);
    }
  }

  /** One of a few words. */
  record Choice(List<String> words) implements ValueType {
    @Override
    public String parse(String text, Path folder) {
      return words.stream()
          .filter(text::equalsIgnoreCase)
          .findFirst()
          .orElseThrow(() -> wrong(text, "is not allowed; " + Spelling.suggest(text, words)));
    }
  }

  /** On or off, in any of the spellings that OpenWrt's scripts take. */
  record Flag() implements ValueType {
    @Override
    public Boolean parse(String text, Path folder) {
      return switch (text.toLowerCase(Locale.ROOT)) {
        case "1", "on", "true", "yes", "enabled" -> true;
        case "0", "off", "false", "no", "disabled" -> false;
        default -> throw wrong(text, "is neither on nor off; use '1' or '0'");
      };
    }
  }

  /** Text of a certain form. */
  record Text(TextKind kind) implements ValueType {
    /** Whether a value can hold a space, so that spaces cannot part the elements of a list. */
    public boolean holdsSpaces() {
      return switch (kind) {
        case ANY, NAME, LABEL, INSTANCE, FILE, LINK, LINK_WITH_ID -> true;
        default -> false;
      };
    }

    @Override
    public String parse(String text, Path folder) {
      return switch (kind) {
        case ANY, NETWORK, LINK, LINK_WITH_ID, LINK_OR_SRP -> text;
        case ENDPOINT -> endpoint(text);
        case PREFIX -> Prefix.parse(text).toString();
        case PUBLIC_KEY -> publicKey(text);
        case NAME -> name(text);
        case LABEL -> label(text);
        case HOST_NAME -> hostName(text);
        case MAILBOX -> mailbox(text);
        case INTERFACE -> interfaceName(text);
        case LINK_OR_PREFIX -> text.matches(".*[.:/].*") ? Prefix.parse(text).toString() : text;
        case SERVICE_TYPE -> serviceType(text);
        case INSTANCE -> composed(text);
        case FILE -> file(text, folder);
        case CERTIFICATES -> PeerCertificates.read(file(text, folder)).pem();
      };
    }

    private static String publicKey(String text) {
      String digits = text.replaceAll("={1,2}$", "");
      int bytes = digits.length() * 6 / 8;
      if (!digits.matches("[A-Za-z0-9+/]+")
          || digits.length() % 4 == 1
          || !List.of(32, 57, 64, 96).contains(bytes)) {
        throw wrong(text, "is not a public key; use what 'lanspan srp list --json' shows");
      }
      return text;
    }

    private static String endpoint(String text) {
      InetSocketAddress endpoint = Addresses.parseEndpoint(text);
      if (endpoint.getAddress().isMulticastAddress()) {
        throw wrong(text, "is a multicast address; use the address of one host");
      }
      return Addresses.text(endpoint);
    }

    /** Names are compared as bytes, and RFC 6763 §4.1.3 wants them precomposed. */
    private static String composed(String text) {
      boolean ascii = text.chars().allMatch(c -> c < 0x80);
      return ascii ? text : Normalizer.normalize(text, Normalizer.Form.NFC);
    }

    /** Tools print types with {@code .local} after them, and people paste that. */
    private static String serviceType(String text) {
      String type = text.replaceFirst("(?i)(\\.local)?\\.?$", "");
      if (!type.matches("_[^.\\\\]{1,62}\\._[A-Za-z]{1,62}")) {
        throw wrong(text, "is not a service type; write it like '_ipp._tcp'");
      }
      return type;
    }

    private static String name(String text) {
      String composed = composed(text);
      if (Names.parse(composed).labels() < 2) {
        throw wrong(text, "is the root of the DNS; use a name such as 'home.arpa'");
      }
      return composed;
    }

    private static String label(String text) {
      String label = name(text);
      if (Names.parse(label).labels() != 2) {
        throw wrong(label, "has several labels; give the name without type or zone");
      }
      return label;
    }

    private static String hostName(String text) {
      if (!name(text).matches("[A-Za-z0-9_.-]+")) {
        throw wrong(text, "is not a host name; use only letters, digits, '-', '_' and '.'");
      }
      return text;
    }

    private static String mailbox(String text) {
      int at = text.indexOf('@');
      if (at >= 0) {
        String asName = text.substring(0, at).replace(".", "\\.") + "." + text.substring(at + 1);
        throw wrong(text, "must be written as a DNS name: '" + asName + "'");
      }
      return name(text);
    }

    private static String interfaceName(String text) {
      if (!text.matches("[!-~&&[^/]]{1,15}")) {
        throw wrong(text, "is not an interface name; use one that `ip link` shows");
      }
      return text;
    }

    private static String file(String text, Path folder) {
      Path file = folder.resolve(text);
      if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
        throw wrong(text, "is not a readable file; looked for " + file);
      }
      return file.toString();
    }
  }

  private static IllegalArgumentException wrong(String text, String why) {
    return new IllegalArgumentException("'" + text + "' " + why);
  }
}
