package org.lanspan.config.file;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Where the configuration comes from: a file, and what the command line adds to it.
 *
 * @param links interfaces to serve besides the file's
 * @param listen if there are any, the addresses to listen on in place of the file's
 */
public record ConfigSource(Optional<Path> file, List<String> links, List<String> listen) {
  private static final String FILE = "org.lanspan.config.file";
  private static final String LINKS = "org.lanspan.config.links";
  private static final String LISTEN = "org.lanspan.config.listen";

  /** The framework properties that tell the bundle of this source. */
  public Map<String, String> properties() {
    return Map.of(
        FILE, file.map(path -> path.toAbsolutePath().toString()).orElse(""),
        LINKS, String.join(" ", links),
        LISTEN, String.join(" ", listen));
  }

  public static ConfigSource from(Function<String, @Nullable String> properties) {
    return new ConfigSource(
        Optional.ofNullable(properties.apply(FILE)).filter(path -> !path.isEmpty()).map(Path::of),
        words(properties.apply(LINKS)),
        words(properties.apply(LISTEN)));
  }

  private static List<String> words(@Nullable String text) {
    return text == null || text.isBlank() ? List.of() : List.of(text.strip().split("\\s+"));
  }
}
