package org.lanspan.runtime;

import java.io.IOException;

/** A command as the launcher sees it: how it is typed, and how to have it carried out. */
interface CliCommand {
  CommandUsage syntax();

  /** Returns the exit status. An exception's message is shown as a one-line error. */
  int run(ParsedArguments arguments) throws UsageException, IOException, InterruptedException;
}
