package org.lanspan.api.status;

import java.util.List;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Gives {@code lanspan status} the items of one component. Register one as a service. It is asked
 * on the loop.
 */
@ConsumerType
public interface StatusSource {
  /**
   * A component property: the PID that it reads from Config Admin itself, not through injection.
   */
  String READS_PID = "lanspan.reads";

  List<StatusItem> status();
}
