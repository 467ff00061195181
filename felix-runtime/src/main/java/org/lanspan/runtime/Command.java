package org.lanspan.runtime;

import java.io.IOException;

/** A word after {@code lanspan}. To add one, implement this and list it in {@link Commands}. */
interface Command {
  Syntax syntax();

  /** Returns the exit status. An exception's message is shown as a one-line error. */
  int run(Arguments arguments) throws UsageException, IOException, InterruptedException;
}
