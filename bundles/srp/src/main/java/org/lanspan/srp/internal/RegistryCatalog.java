package org.lanspan.srp.internal;

import java.util.List;
import java.util.function.Consumer;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.policy.Audience;
import org.lanspan.api.policy.Catalog;
import org.lanspan.api.policy.Share;
import org.lanspan.api.policy.Sight;
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Query;
import org.lanspan.api.zone.Watcher;
import org.lanspan.wire.Names;
import org.lanspan.wire.ReverseZones;
import org.xbill.DNS.Record;

/** The registry as the source {@code srp} of a share. */
final class RegistryCatalog implements Catalog {
  private final Answers answers;
  private final RegistryZone zone;

  RegistryCatalog(Answers answers, RegistryZone zone) {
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
  public List<Record> records() {
    return answers.everything();
  }

  @Override
  public Cancellable answer(Sight sight, Query query, Consumer<Answer> reply) {
    reply.accept(answers.answerForNow(question(query), sight));
    return Cancellable.DONE;
  }

  @Override
  public Cancellable watch(Sight sight, Query query, Watcher watcher) {
    return answers.watch(question(query), () -> sight, watcher);
  }

  private static Question question(Query query) {
    return new Question(
        query.name(), query.type(), Names.LOCAL, ReverseZones.isReverse(query.name()));
  }
}
