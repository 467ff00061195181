package org.lanspan.api.srp;

import java.util.function.Consumer;
import org.lanspan.api.loop.Cancellable;
import org.osgi.annotation.versioning.ConsumerType;
import org.xbill.DNS.Name;

/**
 * Reviews and follows SRP registrations to act for their devices, as an advertising or sleep proxy
 * does. Register one as a service.
 */
@ConsumerType
public interface RegistrationProxy {
  /** How long an update waits for a verdict before it goes ahead without one. */
  long REVIEW_MILLIS = 5000;

  /**
   * Called before anything else; {@link Registrar#registrations} is the state from which the other
   * calls go on. The attachment is cancelled when either side goes away. A registrar that is being
   * replaced has a successor within moments, so wait a little before giving anything up.
   */
  Cancellable attach(Registrar registrar);

  /**
   * Judges an authentic update, before it is stored and acknowledged. Every update but a removal of
   * the host is reviewed, so answer an unchanged refresh inside this call. Replies once unless
   * cancelled. A host has one review at a time.
   *
   * <p>Each review ends in one of two ways, whatever the verdict: {@link #changed} for its host, or
   * the cancelling of the handle, after which the earlier registration, if any, still stands.
   *
   * @param proposed the whole of the host as it would be, earlier services included
   */
  default Cancellable review(Registration proposed, Consumer<Verdict> done) {
    done.accept(Verdict.ACCEPTED);
    return Cancellable.DONE;
  }

  /** A host is new, changed or refreshed, or one of its services has expired. */
  void changed(Registration registration);

  /** A host and its services were removed, withdrawn or released, or have expired. */
  void removed(Name host);
}
