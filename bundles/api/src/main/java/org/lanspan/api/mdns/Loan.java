package org.lanspan.api.mdns;

import java.util.List;
import org.lanspan.api.loop.Cancellable;
import org.osgi.annotation.versioning.ProviderType;
import org.xbill.DNS.Record;

/**
 * One name that a {@link Lender} answers for. Cancelling falls silent and says no goodbye, since
 * the device may still be there.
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

  /**
   * Like {@link #update}, but nothing is said yet. The link is asked whether the name is in use.
   */
  void withhold(List<Record> records, List<Record> shared);

  /** Leaves a record out, with a goodbye if it has been said. */
  void retract(Record record);

  /**
   * A client wants it. What has lapsed is sent when it is back, and a host that has the name and
   * does not answer the client is asked for it.
   */
  void want();

  /**
   * Its device has announced these. They are announced too, within a rate limit, and claim the
   * name.
   */
  void announce(List<Record> records);

  /**
   * Its device has given somebody else these records. Sends those that have not been sent since.
   */
  void refresh(List<Record> records, long heardAt);

  /**
   * Lets another loan of the name speak in its place, if there is one. It then leaves everything
   * out.
   */
  void concede();

  /** Asks the link once more whether the name is in use. It is pending meanwhile. */
  void checkName();

  /** Leaves everything out, with a goodbye to all that it has said. */
  void withdraw();
}
