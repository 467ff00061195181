package org.lanspan.api.mdns;

import java.net.InetAddress;
import java.util.Set;
import java.util.function.Consumer;
import org.lanspan.api.link.LinkService;
import org.lanspan.api.loop.Cancellable;
import org.osgi.annotation.versioning.ProviderType;
import org.xbill.DNS.Name;

/**
 * Answers mDNS queries on one link for devices on other links, and reports what the link's clients
 * ask for. Unlike a {@link Responder} it never probes or defends: whoever else uses a name on the
 * link keeps it. Callbacks never run inside a call to this service, and may call it.
 */
@ProviderType
public interface Lender extends LinkService {
  /**
   * Begins a loan with no records. Of several loans of one name, the oldest is answered for.
   *
   * @param standingChanged runs when {@link Loan#standing} may be another
   */
  Loan lend(Name name, Runnable standingChanged);

  /**
   * Begins a loan that may give way to a later one.
   *
   * @param challenged runs when another loan wants to be answered for; see {@link Loan#concede}
   */
  Loan lend(Name name, Runnable standingChanged, Runnable challenged);

  /** Whether the name is known to be in use on this link. */
  boolean isTaken(Name name);

  /** Whether a host on this link has sent records of the name in the last second or so. */
  boolean isAnswering(Name name);

  /** Reports the questions of the link's clients: not probes, nor those of other gateways. */
  Cancellable observeDemand(Consumer<Demand> observer);

  /**
   * Listens to the link until cancelled, and answers a question with what is lent in the seconds
   * after it.
   */
  Cancellable serve();

  /**
   * A question that a client has asked.
   *
   * @param known the targets of the PTRs that it listed as known answers
   */
  record Demand(Question question, InetAddress client, Set<Name> known) {}
}
