package org.lanspan.share.internal;

import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.mdns.Loan;
import org.xbill.DNS.Name;

/** The host of shared services. It has a loan while one of them has. */
final class SharedHost {
  final Name name;
  final Set<SharedService> services = new LinkedHashSet<>(2);
  @Nullable Loan loan;

  SharedHost(Name name) {
    this.name = name;
  }

  boolean isContested() {
    return loan != null && loan.standing() == Loan.Standing.CONTESTED;
  }
}
