package org.lanspan.runtime;

import static org.lanspan.api.control.ControlCommand.DONE;
import static org.lanspan.api.control.ControlCommand.FAILED;
import static org.lanspan.api.control.ControlCommand.WRONG_USAGE;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.stream.Stream;
import org.lanspan.api.control.Table;
import org.lanspan.config.syntax.Spelling;
import org.lanspan.runtime.container.Distribution;

/** The command line's entry point: finds the command, runs it, and exits with its status. */
public final class Main {
  private Main() {}

  /** What the user typed to start this program, for commands that it suggests. */
  static String asTyped() {
    return System.getProperty("org.lanspan.command", "lanspan");
  }

  public static void main(String[] args) throws InterruptedException {
    int status = FAILED;
    try {
      status = run(List.of(args));
    } catch (InvalidPathException e) {
      System.err.println("lanspan: " + e.getMessage());
      status = WRONG_USAGE;
    } catch (AccessDeniedException e) {
      System.err.println("lanspan: permission denied: " + e.getFile());
    } catch (IOException e) {
      System.err.println("lanspan: " + e.getMessage());
    }
    System.exit(status);
  }

  private static int run(List<String> words) throws IOException, InterruptedException {
    if (words.isEmpty()) {
      System.err.println(help(commands(words)));
      return WRONG_USAGE;
    }
    String name = words.get(0);
    List<String> rest = words.subList(1, words.size());
    if (List.of("--help", "-h", "help").contains(name)) {
      if (!rest.isEmpty() && !rest.get(0).startsWith("-")) {
        return run(Stream.concat(rest.stream(), Stream.of("--help")).toList());
      }
      System.out.println(help(commands(words)));
      return DONE;
    }
    if (name.equals("--version")) {
      System.out.println("lanspan " + Main.class.getPackage().getImplementationVersion());
      return DONE;
    }
    boolean builtIn =
        CommandTable.BUILT_IN.stream().anyMatch(it -> it.syntax().name().equals(name));
    List<CliCommand> commands = builtIn ? CommandTable.BUILT_IN : commands(words);
    for (CliCommand command : commands) {
      List<String> typed = command.syntax().words();
      if (words.size() >= typed.size() && words.subList(0, typed.size()).equals(typed)) {
        return run(command, words.subList(typed.size(), words.size()));
      }
    }
    return unknown(name, rest, commands.stream().map(CliCommand::syntax).toList());
  }

  private static List<CliCommand> commands(List<String> words) throws IOException {
    return CommandTable.read(Distribution.installed(), ParsedArguments.stateIn(words));
  }

  private static int unknown(String name, List<String> rest, List<CommandUsage> all) {
    List<CommandUsage> group =
        all.stream().filter(syntax -> syntax.words().get(0).equals(name)).toList();
    if (group.isEmpty()) {
      List<String> names = all.stream().map(syntax -> syntax.words().get(0)).distinct().toList();
      System.err.println(
          "lanspan: unknown command '" + name + "'; " + Spelling.suggest(name, names));
      return WRONG_USAGE;
    }
    if (rest.contains("--help") || rest.contains("-h")) {
      System.out.println(String.join("\n\n", group.stream().map(CommandUsage::help).toList()));
      return DONE;
    }
    System.err.println("lanspan: '" + name + "' needs one of these words after it");
    group.forEach(syntax -> System.err.println(syntax.usage()));
    return WRONG_USAGE;
  }

  private static int run(CliCommand command, List<String> words)
      throws IOException, InterruptedException {
    CommandUsage syntax = command.syntax();
    try {
      ParsedArguments arguments = ParsedArguments.parse(syntax, words);
      if (arguments.has(CommandFlag.HELP)) {
        System.out.println(syntax.help());
        return DONE;
      }
      return command.run(arguments);
    } catch (UsageException | InvalidPathException e) {
      System.err.println("lanspan: " + e.getMessage());
      System.err.println(syntax.usage());
      return WRONG_USAGE;
    }
  }

  private static String help(List<CliCommand> commands) {
    Table table = new Table();
    commands.forEach(c -> table.row("  " + c.syntax().name(), c.syntax().summary()));
    return """
        Lanspan makes devices discoverable across VLANs and subnets.

        Usage: lanspan COMMAND [OPTION]...

        %s

        `lanspan COMMAND --help` lists a command's options; `lanspan --version` gives the version.
        Exit status: 0 done, 1 failed, 2 wrong usage or configuration."""
        .formatted(String.join("\n", table.lines()));
  }
}
