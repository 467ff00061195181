package org.lanspan.share.internal;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.mdns.Loan;
import org.lanspan.api.mdns.Loan.Standing;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/** A service that the rules show. It has a loan once it has been seen to lead to an address. */
final class SharedService {
  final Name instance;

  /** By their owners: its type and its subtypes. */
  final Map<Name, Record> pointers = new LinkedHashMap<>(2);

  /** Records that have ended and not merely lapsed, until the next review. */
  final List<Record> ended = new ArrayList<>(0);

  /** Remembered while the SRV is out of the source's cache, as it mostly is. */
  @Nullable SharedHost host;

  @Nullable Loan loan;

  /** Whether its SRV and an address are at hand. */
  boolean resolved;

  @Nullable InetAddress wantedBy;
  long wantedUntil;
  @Nullable Cancellable eviction;
  int bytes;

  SharedService(Name instance) {
    this.instance = instance;
  }

  /** Whether somebody else on the link answers for its name, or has taken its host's. */
  boolean isSilenced() {
    return isSilent(loan) || (host != null && host.isContested());
  }

  static boolean isSilent(@Nullable Loan loan) {
    return loan != null
        && (loan.standing() == Standing.YIELDED || loan.standing() == Standing.CONTESTED);
  }

  void stopEviction() {
    if (eviction != null) {
      eviction.cancel();
      eviction = null;
    }
  }
}
