package org.lanspan.api.mdns;

import java.util.List;
import org.lanspan.api.loop.Cancellable;
import org.osgi.annotation.versioning.ProviderType;
import org.xbill.DNS.Record;

/**
 * One name of a device on another link, with the records that a {@link Lender} answers for it.
 * Cancelling stops the answers and sends no goodbye, since the device may still be there.
 */
@ProviderType
public interface Loan extends Cancellable {
  /** Whether the name is answered for on the link, or why not. */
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
   * Sets the records to answer with. What is new or changed is announced; what is left out lapses
   * in silence.
   *
   * @param records those of the loan's name, with their owner's TTLs
   * @param shared records of other names that go with it, such as an instance's PTRs
   */
  void update(List<Record> records, List<Record> shared);

  /**
   * Like {@link #update}, but nothing is sent yet. The link is asked whether the name is in use.
   */
  void withhold(List<Record> records, List<Record> shared);

  /** Leaves a record out, with a goodbye if it has been sent. */
  void retract(Record record);

  /**
   * Notes that a client asks for the name. What has lapsed is sent when it is back, and a host that
   * has the name and does not answer the client is asked for it.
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
   * Lets another loan of the name answer in its place, if there is one. It then leaves everything
   * out.
   */
  void concede();

  /** Asks the link once more whether the name is in use. It is pending meanwhile. */
  void checkName();

  /** Leaves everything out, with a goodbye to all that it has sent. */
  void withdraw();
}
