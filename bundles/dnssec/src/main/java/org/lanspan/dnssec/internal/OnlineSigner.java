package org.lanspan.dnssec.internal;

import java.security.GeneralSecurityException;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Worker;
import org.lanspan.api.server.Sections;
import org.lanspan.api.server.Signer;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.zone.Query;
import org.lanspan.common.limit.ClientCounts;
import org.lanspan.crypto.ZoneKey;
import org.lanspan.wire.Names;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Type;

/**
 * Signs DNS responses with DNSSEC as they go out (RFC 8766 §7.1). New signatures are made on the
 * worker.
 */
final class OnlineSigner implements Signer {
  static final int MAX_WAITING = 512;
  static final int MAX_WAITING_PER_CLIENT = 128;

  private static final Logger LOG = LoggerFactory.getLogger(OnlineSigner.class);

  /** No clock that has been set shows an earlier date. */
  private static final Instant RELEASE = Instant.parse("2026-01-01T00:00:00Z");

  private final ZoneKey key;
  private final int keyTag;
  private final Worker.Lane lane;
  private final InstantSource calendar;
  private final Function<Name, Optional<Name>> zoneOf;
  private final SignatureCache cache = new SignatureCache();
  private final NsecDenials denials = new NsecDenials();
  private final ClientCounts waiting = new ClientCounts();
  private long refused;

  OnlineSigner(
      ZoneKey key, Worker worker, InstantSource calendar, Function<Name, Optional<Name>> zoneOf)
      throws GeneralSecurityException {
    this.key = key;
    this.calendar = calendar;
    this.zoneOf = zoneOf;
    keyTag = key.dnskey(Name.root).getFootprint();
    lane = worker.lane("dnssec", MAX_WAITING);
  }

  @Override
  public List<Record> keys(Name apex) {
    return List.of(key.dnskey(apex), key.ds(apex));
  }

  @Override
  public Cancellable sign(
      Name apex, Query query, Sections unsigned, Consumer<Optional<Sections>> done) {
    Job job = new Job(query, UnsignedResponse.of(apex, query, unsigned, denials, zoneOf), done);
    job.start();
    return job;
  }

  void close() {
    lane.close();
  }

  StatusItem status() {
    StatusItem.Builder item = StatusItem.of("server", "dnssec");
    cache.report(item.fact("key_tag", Integer.toString(keyTag)));
    if (calendar.instant().isBefore(RELEASE)) {
      item.problem("the clock has not been set, so validators will reject the signatures");
    }
    return item.counter("signing_refused", refused).build();
  }

  private final class Job implements Cancellable {
    private final Query query;
    private final UnsignedResponse response;
    private final Consumer<Optional<Sections>> done;
    private final IdentityHashMap<SignableRecordSet, RecordSetSignature> signatures =
        new IdentityHashMap<>();
    private Cancellable work = Cancellable.DONE;
    private boolean counted;

    Job(Query query, UnsignedResponse response, Consumer<Optional<Sections>> done) {
      this.query = query;
      this.response = response;
      this.done = done;
    }

    void start() {
      long now = calendar.instant().getEpochSecond();
      List<SignableRecordSet> missing = new ArrayList<>();
      for (SignableRecordSet set : response.all()) {
        RecordSetSignature signature = cache.find(set, now);
        if (signature == null) {
          missing.add(set);
        } else {
          signatures.put(set, signature);
        }
      }
      if (missing.isEmpty()) {
        reply();
      } else if (waiting.of(query.client().address()) < MAX_WAITING_PER_CLIENT) {
        counted = true;
        waiting.add(query.client().address(), 1);
        work =
            lane.submit(
                () -> missing.stream().map(set -> set.sign(key.key(), keyTag, now)).toList(),
                made -> signed(missing, made),
                this::failed);
      } else {
        refuse();
      }
    }

    @Override
    public void cancel() {
      work.cancel();
      if (counted) {
        counted = false;
        waiting.add(query.client().address(), -1);
      }
    }

    private void signed(List<SignableRecordSet> sets, List<RecordSetSignature> made) {
      cancel();
      for (int i = 0; i < sets.size(); i++) {
        cache.keep(sets.get(i), made.get(i));
        signatures.put(sets.get(i), made.get(i));
      }
      reply();
    }

    private void failed(Exception cause) {
      if (!(cause instanceof RejectedExecutionException)) {
        LOG.error("cannot sign {}", Names.text(query.name()), cause);
      }
      cancel();
      refuse();
    }

    private void refuse() {
      refused++;
      done.accept(Optional.empty());
    }

    private void reply() {
      List<Record> answers = withSignatures(response.answers());
      answers.removeIf(record -> query.type() == Type.RRSIG && record.getType() != Type.RRSIG);
      List<Record> authority = withSignatures(response.authority());
      List<Record> additionals = withSignatures(response.additionals());
      done.accept(Optional.of(new Sections(answers, authority, additionals)));
    }

    private List<Record> withSignatures(List<SignableRecordSet> sets) {
      List<Record> records = new ArrayList<>();
      for (SignableRecordSet set : sets) {
        records.addAll(set.records());
        records.add(set.rrsig(keyTag, Objects.requireNonNull(signatures.get(set))));
      }
      return records;
    }
  }
}
