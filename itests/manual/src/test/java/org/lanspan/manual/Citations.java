package org.lanspan.manual;

import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** The tests that a checkout's conformance pages cite as {@code Class.method}. */
record Citations(Path checkout) {
  private static final Pattern CITATION = Pattern.compile("`([A-Z]\\w*[a-z]\\w*\\.[a-z]\\w*)`");

  /** A test's annotation, and the first method after it. */
  private static final Pattern TEST_METHOD =
      Pattern.compile(
          "(?ms)^ *@(?:\\w*Test|Property|Example)\\b.*?^ *(?:public )?(?:void|boolean) (\\w+)\\(");

  /** A citation and the name of its page. */
  record Citation(String page, String test) {}

  List<Citation> all() throws IOException {
    List<Citation> cited = new ArrayList<>();
    for (Path page : files(checkout.resolve("docs/conformance"), ".md")) {
      CITATION
          .matcher(Files.readString(page))
          .results()
          .forEach(it -> cited.add(new Citation(page.getFileName().toString(), it.group(1))));
    }
    return cited;
  }

  /** Those that name no test. */
  List<Citation> dangling() throws IOException {
    Set<String> tests = new HashSet<>();
    for (Path source : files(checkout, ".java")) {
      String type = source.getFileName().toString().replace(".java", "");
      TEST_METHOD
          .matcher(Files.readString(source))
          .results()
          .forEach(it -> tests.add(type + "." + it.group(1)));
    }
    return all().stream().filter(citation -> !tests.contains(citation.test())).toList();
  }

  private static List<Path> files(Path root, String suffix) throws IOException {
    List<Path> found = new ArrayList<>();
    Files.walkFileTree(
        root,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
            boolean generated = folder.endsWith("target") || folder.endsWith(".git");
            return generated ? FileVisitResult.SKIP_SUBTREE : FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            if (file.toString().endsWith(suffix)) {
              found.add(file);
            }
            return FileVisitResult.CONTINUE;
          }
        });
    return found;
  }
}
