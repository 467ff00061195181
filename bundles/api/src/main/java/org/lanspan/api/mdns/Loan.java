package org.lanspan.api.mdns;

import java.util.List;
import org.lanspan.api.loop.Cancellable;
import org.osgi.annotation.versioning.ProviderType;
import org.xbill.DNS.Record;

/**
 * One name that a {@link Lender} speaks for. Cancelling falls silent and says no goodbye, since the
 * device may still be there. Browsers that hold it are made to ask again within a minute: that is
 * how a successor learns of them, and they let go of what is no longer lent.
 */
@ProviderType
public interface Loan extends Cancellable {
  /** Whether the loan is heard on the link. */
  enum Standing {
    /** The link is being asked whether the name is in use. Only shared records are given. */
    PENDING,
    SPEAKING,
    /** Silent, because another host says the same: a reflector, or the device itself. */
    YIELDED,
    /** Silent, because another host uses the name for something else. */
    CONTESTED
  }

  Standing standing();

  /**
   * Sets what is said. What is new or changed is announced; what is left out lapses in silence.
   *
   * @param records those of the loan's name, with their owner's TTLs
   * @param shared records of other names that go with it, such as an instance's PTRs
   */
  void update(List<Record> records, List<Record> shared);

  /** Says goodbye to a record that has been left out, unless its set lives on without it. */
  void retract(Record record);

  /** A client wants it. If the name's holder has not been heard lately, the link is asked again. */
  void want();

  /** Leaves everything out, with a goodbye to all that it has said. */
  void withdraw();
}
