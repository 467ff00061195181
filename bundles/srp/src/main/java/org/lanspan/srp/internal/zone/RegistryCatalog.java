package org.lanspan.srp.internal.zone;

import java.util.stream.Stream;
import org.lanspan.api.policy.Audience;
import org.lanspan.api.policy.Catalog;
import org.lanspan.api.policy.Share;
import org.lanspan.api.policy.Suppression;
import org.lanspan.dnssd.AddressFilter;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/** Offers the SRP registry's records to shares, as the source {@code srp}. */
public final class RegistryCatalog implements Catalog {
  private final RegistryAnswers answers;
  private final RegistryZone zone;

  public RegistryCatalog(RegistryAnswers answers, RegistryZone zone) {
    this.answers = answers;
    this.zone = zone;
  }

  @Override
  public String linkName() {
    return Share.REGISTRAR;
  }

  @Override
  public Audience visibleTo() {
    return zone.visibleTo();
  }

  @Override
  public Suppression suppression() {
    return AddressFilter.REGISTRATIONS;
  }

  @Override
  public Stream<Record> records(int type) {
    return answers.everything().filter(record -> type == Type.ANY || record.getType() == type);
  }
}
