package org.lanspan.share.internal.route;

import java.net.InetAddress;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.policy.Share;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.share.internal.source.RecordSource;
import org.lanspan.share.internal.source.SourceSearches;
import org.lanspan.share.internal.source.SourceSearches.Plain;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;

/**
 * Browses the source link for every service type that is shared, as after a start or an outage. For
 * a share of every type, the source is asked which.
 */
final class TypeSurvey {
  static final int MAX_TYPES = 256;

  private final Scheduler clock;
  private final RecordSource source;
  private final AnswerReader reader;
  private final Set<Name> surveyed = new HashSet<>();
  private InetAddress client = ShareRoute.GATEWAY;
  private int queries;
  private long until = Scheduler.NEVER;

  TypeSurvey(Scheduler clock, RecordSource source, AnswerReader reader) {
    this.clock = clock;
    this.source = source;
    this.reader = reader;
  }

  /**
   * Browses the types that are known, and those that are heard of before its queries end.
   *
   * @param times how often each is asked for
   * @param skipped types that need no browse
   */
  void run(InetAddress asker, int times, Stream<Name> knownTypes, Set<Name> skipped) {
    if (clock.now() >= until || times >= queries) {
      surveyed.clear();
      client = asker;
      queries = times;
      until = clock.now() + (1000L << times);
    }
    surveyed.addAll(skipped.stream().limit(MAX_TYPES / 2).toList());
    List<Share> shares = reader.visibility.shares();
    shares.forEach(share -> share.types().forEach(this::browse));
    knownTypes.forEach(this::browse);
    SourceSearches searches = source.searches().orElse(null);
    if (searches != null && shares.stream().anyMatch(share -> share.types().isEmpty())) {
      searches.browse(Names.TYPE_LIST, asker, times, plain(), true);
      searches.listedTypes().forEach(this::browse);
    }
  }

  void typeHeard(Name type) {
    if (clock.now() < until) {
      browse(type);
    }
  }

  private void browse(Name name) {
    DnsSdName parsed = DnsSdName.of(name);
    if (parsed.isBrowseName()
        && reader.visibility.mayShow(parsed)
        && surveyed.size() < MAX_TYPES
        && surveyed.add(name)) {
      source.searches().ifPresent(it -> it.browse(name, client, queries, plain(), true));
    }
  }

  private Plain plain() {
    return queries > 2 ? Plain.THIRD : Plain.NEVER;
  }
}
