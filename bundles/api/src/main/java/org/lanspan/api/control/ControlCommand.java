package org.lanspan.api.control;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * A {@code lanspan} subcommand. Register one as a service; it runs either in the running instance
 * or in a container that the command line starts for it alone.
 */
@ConsumerType
public interface ControlCommand {
  /** The framework property that names the folder for what must outlast a restart. */
  String STATE_FOLDER = "org.lanspan.state";

  /** Exit status: done. */
  int DONE = 0;

  /** Exit status: failed. */
  int FAILED = 1;

  /** Exit status: wrong usage or configuration. */
  int WRONG_USAGE = 2;

  /** As it is typed, such as {@code status} or {@code srp list}. */
  String name();

  /**
   * Runs on a thread of its own, so it may block and call the framework. In a container of its own
   * it is interrupted when the operator stops it, and may then clean up before it returns.
   *
   * @return the exit status
   */
  int run(Invocation invocation) throws InterruptedException;
}
