package org.lanspan.runtime;

import java.io.IOException;

/** A word after {@code lanspan}. To add one, implement this and list it in {@link CommandTable}. */
interface CliCommand {
  CommandUsage syntax();

  /** Returns the exit status. An exception's message is shown as a one-line error. */
  int run(ParsedArguments arguments) throws UsageException, IOException, InterruptedException;
}
