package org.lanspan.control.socket;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.net.ProtocolException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A command as a client sends it on the control socket: a version byte, the name, the arguments and
 * the options, all counted.
 */
public record ControlRequest(
    String command, List<String> arguments, Map<String, List<String>> options) {
  static final int MAX_CHARACTERS = 16 * 1024;

  private static final int VERSION = 1;

  /** A command with no options. */
  public static ControlRequest of(String command, String... arguments) {
    return new ControlRequest(command, List.of(arguments), Map.of());
  }

  void write(DataOutput out) throws IOException {
    Stream<String> words =
        Stream.of(List.of(command), arguments, options.keySet()).flatMap(Collection::stream);
    requireShort(
        Stream.concat(words, options.values().stream().flatMap(List::stream))
            .mapToInt(word -> word.length() + 1)
            .sum());
    out.writeByte(VERSION);
    out.writeUTF(command);
    write(arguments, out);
    out.writeShort(options.size());
    for (Map.Entry<String, List<String>> option : options.entrySet()) {
      out.writeUTF(option.getKey());
      write(option.getValue(), out);
    }
  }

  private static void write(List<String> words, DataOutput out) throws IOException {
    out.writeShort(words.size());
    for (String word : words) {
      out.writeUTF(word);
    }
  }

  static ControlRequest read(DataInput in) throws IOException {
    if (in.readUnsignedByte() != VERSION) {
      throw new ProtocolException("the running instance is another version; restart it");
    }
    BoundedReader reader = new BoundedReader(in);
    String command = reader.word();
    List<String> arguments = reader.words();
    Map<String, List<String>> options = new HashMap<>();
    for (int left = in.readUnsignedShort(); left > 0; left--) {
      options.put(reader.word(), reader.words());
    }
    return new ControlRequest(command, arguments, options);
  }

  private static void requireShort(int characters) throws ProtocolException {
    if (characters > MAX_CHARACTERS) {
      throw new ProtocolException(
          "the command is too long; it may have " + MAX_CHARACTERS + " characters");
    }
  }

  private static final class BoundedReader {
    private final DataInput in;
    private int characters;

    BoundedReader(DataInput in) {
      this.in = in;
    }

    String word() throws IOException {
      String word = in.readUTF();
      characters += word.length() + 1;
      requireShort(characters);
      return word;
    }

    List<String> words() throws IOException {
      List<String> words = new ArrayList<>();
      for (int left = in.readUnsignedShort(); left > 0; left--) {
        words.add(word());
      }
      return List.copyOf(words);
    }
  }
}
