package org.lanspan.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import java.util.StringJoiner;
import org.lanspan.api.net.Ascii;
import org.xbill.DNS.Name;
import org.xbill.DNS.TextParseException;

/**
 * Parses, prints and rearranges absolute DNS names as bytes. Text is only for what an operator
 * types or reads.
 */
public final class Names {
  public static final Name LOCAL = Name.fromConstantString("local.");

  /** The name whose PTRs list the service types of a link (RFC 6763 §9). */
  public static final Name TYPE_LIST = Name.fromConstantString("_services._dns-sd._udp.local.");

  private static final int MAX_NAME_BYTES = 255;
  private static final int MAX_LABEL_BYTES = 63;

  private Names() {}

  /**
   * Reads a name as an operator types it: UTF-8, with {@code \.} and {@code \DDD} escapes and an
   * optional final dot. Throws IllegalArgumentException with the cause.
   */
  public static Name parse(String text) {
    if (text.isEmpty() || text.equals("@")) {
      throw new IllegalArgumentException("'" + text + "' is not a DNS name");
    }
    StringBuilder ascii = new StringBuilder();
    for (byte b : text.getBytes(UTF_8)) {
      ascii.append(b < 0 ? "\\" + (b & 0xFF) : String.valueOf((char) b));
    }
    try {
      return Name.fromString(ascii.toString(), Name.root);
    } catch (TextParseException e) {
      String message = String.valueOf(e.getMessage());
      String cause = message.substring(message.lastIndexOf(':') + 1).trim();
      throw new IllegalArgumentException("'" + text + "' is not a DNS name: " + cause, e);
    }
  }

  /** The name without its final dot, safe to show and read back unchanged by {@link #parse}. */
  public static String text(Name name) {
    StringJoiner text = new StringJoiner(".").setEmptyValue(".");
    for (int i = 0; i < name.labels() - 1; i++) {
      text.add(SafeText.of(label(name, i)).replace(".", "\\."));
    }
    String joined = text.toString();
    return joined.equals("@") ? "\\@" : joined;
  }

  /** The bytes of one label, counted from the left. */
  public static byte[] label(Name name, int index) {
    byte[] withLength = name.getLabel(index);
    return Arrays.copyOfRange(withLength, 1, withLength.length);
  }

  /** Whether the name has this label at the index, ignoring ASCII case. */
  public static boolean labelIs(Name name, int index, String lowerCase) {
    if (index < 0 || index >= name.labels()) {
      return false;
    }
    byte[] label = name.getLabel(index);
    if (label[0] != lowerCase.length()) {
      return false;
    }
    for (int i = 0; i < lowerCase.length(); i++) {
      if (Ascii.lower(label[i + 1]) != lowerCase.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  /** The label put before the parent, or empty if the label or the whole has no valid length. */
  public static Optional<Name> child(byte[] label, Name parent) {
    if (label.length == 0 || label.length > MAX_LABEL_BYTES) {
      return Optional.empty();
    }
    byte[] head = new byte[label.length + 1];
    head[0] = (byte) label.length;
    System.arraycopy(label, 0, head, 1, label.length);
    return join(head, head.length, parent);
  }

  /**
   * The name with its suffix {@code from} replaced by {@code to}, and the rest kept byte for byte.
   * Empty if the name is not at or below {@code from}, or would be too long.
   */
  public static Optional<Name> move(Name name, Name from, Name to) {
    if (!name.subdomain(from)) {
      return Optional.empty();
    }
    return join(name.toWire(), name.length() - from.length(), to);
  }

  /**
   * The next name in canonical order (RFC 4471 §3.1.2), in lower case. An NSEC that leads to it
   * spans no other name.
   */
  public static Name successor(Name name) {
    Name lower = name.canonicalize();
    return child(new byte[1], lower).orElseGet(() -> nextBeside(lower));
  }

  /** The first name after this one and all below it. */
  private static Name nextBeside(Name name) {
    if (name.equals(Name.root)) {
      return name;
    }
    Name parent = new Name(name, 1);
    byte[] label = label(name, 0);
    Optional<Name> longer = child(Arrays.copyOf(label, label.length + 1), parent);
    if (longer.isPresent()) {
      return longer.get();
    }
    for (int last = label.length - 1; last >= 0; last--) {
      if (label[last] != (byte) 0xFF) {
        // Capitals sort as small letters, so they are passed over.
        label[last] = (byte) (label[last] == '@' ? '[' : label[last] + 1);
        return child(Arrays.copyOf(label, last + 1), parent).orElseThrow();
      }
    }
    return nextBeside(parent);
  }

  private static Optional<Name> join(byte[] head, int headLength, Name tail) {
    if (headLength + tail.length() > MAX_NAME_BYTES) {
      return Optional.empty();
    }
    byte[] wire = Arrays.copyOf(head, headLength + tail.length());
    System.arraycopy(tail.toWire(), 0, wire, headLength, tail.length());
    try {
      return Optional.of(new Name(wire));
    } catch (IOException e) {
      throw new IllegalStateException("valid labels made an invalid name", e);
    }
  }
}
