package org.lanspan.baseline;

import aQute.bnd.differ.Baseline;
import aQute.bnd.differ.DiffPluginImpl;
import aQute.bnd.header.Parameters;
import aQute.bnd.osgi.Instructions;
import aQute.bnd.osgi.Processor;
import aQute.bnd.service.diff.Delta;
import aQute.bnd.service.diff.Diff;
import aQute.bnd.service.diff.Tree;
import aQute.bnd.service.diff.Type;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * bnd's model of an exported package, as an outline that can be kept and reviewed. A line has an
 * element's type and name and, unless they are the usual, what adding and removing it would need.
 */
record PackageApi(String name, String outline) {
  private static final String SEPARATOR = " | ";

  /** Every class inherits these, and they would be most of the outline. */
  private static final Set<String> OF_EVERY_OBJECT =
      Set.of(
          "clone()",
          "equals(java.lang.Object)",
          "finalize()",
          "getClass()",
          "hashCode()",
          "notify()",
          "notifyAll()",
          "toString()",
          "wait()",
          "wait(long)",
          "wait(long,int)");

  static List<PackageApi> exportedBy(Path jar) throws Exception {
    List<PackageApi> packages = new ArrayList<>();
    for (Tree exported : new DiffPluginImpl().tree(jar.toFile()).get("<api>").getChildren()) {
      if (exported.getType() == Type.PACKAGE) {
        StringBuilder outline = new StringBuilder();
        write(exported, "", outline);
        packages.add(new PackageApi(exported.getName(), outline.toString()));
      }
    }
    return packages;
  }

  /** What is wrong with this package's version, given the one that was released. */
  Optional<String> mismatch(PackageApi released) throws Exception {
    try (Processor reporter = new Processor()) {
      Baseline.Info info =
          new Baseline(reporter, new DiffPluginImpl())
              .baseline(tree(), exports(), released.tree(), released.exports(), new Instructions())
              .iterator()
              .next();
      if (!info.mismatch && info.newerVersion.compareTo(info.olderVersion) >= 0) {
        return Optional.empty();
      }
      return Optional.of(
          "%s is %s and must be %s: %s"
              .formatted(
                  name,
                  info.newerVersion,
                  info.suggestedVersion,
                  changes(info.packageDiff, "").limit(10).toList()));
    }
  }

  private static Stream<String> changes(Diff diff, String path) {
    if (diff.getDelta() == Delta.ADDED || diff.getDelta() == Delta.REMOVED) {
      return Stream.of(diff.getDelta() + " " + path + diff.getName());
    }
    String below = diff.getType() == Type.PACKAGE ? "" : path + diff.getName() + " ";
    return diff.getChildren().stream().flatMap(child -> changes(child, below));
  }

  private static void write(Tree element, String indent, StringBuilder outline) {
    if (element.getType() == Type.METHOD && OF_EVERY_OBJECT.contains(element.getName())) {
      return;
    }
    outline.append(indent + element.getType() + " " + element.getName());
    if (element.ifAdded() != Delta.MINOR || element.ifRemoved() != Delta.MAJOR) {
      outline.append(SEPARATOR + element.ifAdded() + " " + element.ifRemoved());
    }
    outline.append('\n');
    for (Tree child : element.getChildren()) {
      write(child, indent + "\t", outline);
    }
  }

  private Parameters exports() throws Exception {
    Tree version =
        Stream.of(tree().get("<api>").get(name).getChildren())
            .filter(child -> child.getType() == Type.VERSION)
            .findAny()
            .orElseThrow();
    return new Parameters(name + ";version=" + version.getName());
  }

  private Tree tree() throws Exception {
    Deque<String> lines = new ArrayDeque<>(List.of("BUNDLE <bundle>", "\tAPI <api>"));
    outline.lines().forEach(line -> lines.add("\t\t" + line));
    return new DiffPluginImpl().deserialize(read(lines, ""));
  }

  private static Tree.Data read(Deque<String> lines, String indent) {
    String line = lines.remove().substring(indent.length());
    String[] parts = (line + SEPARATOR + "MINOR MAJOR").split(" \\| ", -1);
    Tree.Data element = new Tree.Data();
    element.type = Type.valueOf(parts[0].split(" ", 2)[0]);
    element.name = parts[0].split(" ", 2)[1];
    element.add = Delta.valueOf(parts[1].split(" ", 2)[0]);
    element.rem = Delta.valueOf(parts[1].split(" ", 2)[1]);
    List<Tree.Data> children = new ArrayList<>();
    while (!lines.isEmpty() && lines.peek().startsWith(indent + "\t")) {
      children.add(read(lines, indent + "\t"));
    }
    element.children = children.toArray(Tree.Data[]::new);
    return element;
  }
}
