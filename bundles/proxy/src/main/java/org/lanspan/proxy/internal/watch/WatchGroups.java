package org.lanspan.proxy.internal.watch;

import java.net.InetAddress;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.mdns.Question;
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Watcher;
import org.lanspan.common.callback.SafeCallback;
import org.lanspan.common.service.ResumableWatcher;
import org.lanspan.common.service.ResumableWatcher.LastAnswer;
import org.lanspan.proxy.internal.link.ProxiedLink;
import org.lanspan.proxy.internal.link.ScopedQuestion;
import org.lanspan.proxy.internal.link.ZoneQuery;
import org.xbill.DNS.Record;

/**
 * Groups the subscribers who get the same answer onto one {@link ContinuousQuery}, which ends with
 * the last of them.
 */
public final class WatchGroups {

  private final ProxiedLink link;
  private final Map<Question, Map<ScopedQuestion, Group>> groups = new HashMap<>();

  public WatchGroups(ProxiedLink link) {
    this.link = link;
  }

  public Cancellable watch(ZoneQuery request, Watcher watcher) {
    Member member = new Member(request, watcher);
    member.join(watcher instanceof ResumableWatcher it ? it.takeKept() : Optional.empty());
    return member;
  }

  /** The policy has changed, and with it perhaps what each watcher may see. */
  public void regroup() {
    groups.values().stream()
        .flatMap(byScope -> byScope.values().stream())
        .flatMap(group -> group.members.stream())
        .toList()
        .forEach(Member::move);
  }

  /** Whether a watch has the whole answer to the question in the cache. */
  public boolean keepsFresh(Question question) {
    return groups.getOrDefault(question, Map.of()).values().stream()
        .anyMatch(group -> group.query.hasGathered());
  }

  public int questions() {
    return groups.size();
  }

  private @Nullable Group groupFor(ScopedQuestion scoped, InetAddress client) {
    Group group = groups.getOrDefault(scoped.question(), Map.of()).get(scoped);
    if (group == null) {
      group = new Group(scoped, client);
      if (!group.query.start()) {
        return null;
      }
      groups.computeIfAbsent(scoped.question(), question -> new HashMap<>(2)).put(scoped, group);
    }
    return group;
  }

  private final class Group {
    final ContinuousQuery query;
    final Set<Member> members = new LinkedHashSet<>();

    Group(ScopedQuestion scoped, InetAddress client) {
      this.query = new ContinuousQuery(link, scoped, client, this::publish);
    }

    void publish(List<Record> records) {
      for (Member member : List.copyOf(members)) {
        if (members.contains(member)) {
          member.tell(records);
        }
      }
    }

    void remove(Member member) {
      if (members.remove(member) && members.isEmpty()) {
        query.stop();
        groups.computeIfPresent(
            query.scoped.question(),
            (question, byScope) -> {
              byScope.remove(query.scoped);
              return byScope.isEmpty() ? null : byScope;
            });
      }
    }
  }

  private final class Member implements Cancellable {
    private final ZoneQuery request;
    private final Watcher watcher;
    private @Nullable Group group;

    Member(ZoneQuery request, Watcher watcher) {
      this.request = request;
      this.watcher = watcher;
    }

    void move() {
      if (group != null && !group.query.scoped.equals(request.scoped())) {
        join(Optional.of(group.query.lastAnswer()));
      }
    }

    void join(Optional<LastAnswer> held) {
      Group next = groupFor(request.scoped(), request.query().client().address());
      leave();
      if (next == null) {
        watcher.ended(new Answer.Failed("too many questions are open on the link"));
        return;
      }
      held.ifPresent(next.query::resumeFrom);
      group = next;
      next.members.add(this);
      tell(next.query.shown());
    }

    void tell(List<Record> records) {
      SafeCallback.run(() -> watcher.changed(records));
    }

    @Override
    public void cancel() {
      if (group != null && watcher instanceof ResumableWatcher resumable) {
        resumable.keep(group.query.lastAnswer());
      }
      leave();
    }

    private void leave() {
      if (group != null) {
        group.remove(this);
        group = null;
      }
    }
  }
}
