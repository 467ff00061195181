package org.lanspan.proxy.internal;

import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Question;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;

/** What the queries and watches of one link have in common. */
final class Link implements LinkCache.Dependent {
  final Scheduler clock;
  final LinkCache cache;
  final Chases chases;
  final Watches watches;
  final Tally tally = new Tally();

  /** Shared sets that the cache holds whole. */
  final Memo<Question> gathered;

  /** Types that a host has been found to lack. */
  final Memo<Question> absent;

  private Settings settings = Settings.DEFAULT;
  private ZoneNames names = new ZoneNames(Names.LOCAL, Names.LOCAL);

  Link(Scheduler clock, Consumer<LinkState> stateChanged) {
    this.clock = clock;
    this.cache = new LinkCache(clock, stateChanged);
    this.gathered = new Memo<>(clock);
    this.absent = new Memo<>(clock);
    this.chases = new Chases(clock, cache);
    this.watches = new Watches(this);
    cache.add(this);
  }

  void configure(Settings nextSettings, ZoneNames nextNames) {
    settings = nextSettings;
    names = nextNames;
  }

  int gatherMillis() {
    return settings.gatherMillis();
  }

  Reach reach(Subject subject) {
    if (!settings.suppressUnusable()) {
      return Reach.EVERYTHING;
    }
    return subject.sameRealm() ? Reach.SAME_REALM : Reach.OTHER_REALM;
  }

  /** Only an answer from the rich-text zone names anything in it (RFC 8766 §5.5). */
  Translator translator(Subject subject) {
    Name services = subject.zone().equals(names.services()) ? names.services() : names.hosts();
    return new Translator(services, names.hosts(), settings.trimPrinterTxt());
  }

  /** True until that time or the next change. */
  BooleanSupplier unchangedUntil(long time) {
    long version = cache.version();
    return () -> cache.version() == version && clock.now() < time;
  }

  @Override
  public void changed(Set<Name> changed) {}

  @Override
  public void refresh() {}

  @Override
  public void restart() {
    gathered.clear();
    absent.clear();
  }
}
