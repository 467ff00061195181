package org.lanspan.proxy.internal.watch;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.mdns.Question;
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Client;
import org.lanspan.api.zone.Watcher;
import org.lanspan.common.service.ResumableWatcher;
import org.lanspan.common.service.ResumableWatcher.LastAnswer;
import org.lanspan.proxy.internal.link.ProxiedLink;
import org.lanspan.proxy.internal.link.ScopedQuestion;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.xbill.DNS.Record;

/**
 * Groups the subscribers who get the same answer onto one {@link ContinuousQuery}, which ends with
 * the last of them.
 */
public final class WatchGroups {
  private static final Logger LOG = LoggerFactory.getLogger(WatchGroups.class);

  private final ProxiedLink link;
  private final Map<Question, Map<ScopedQuestion, Group>> groups = new HashMap<>();

  public WatchGroups(ProxiedLink link) {
    this.link = link;
  }

  public Cancellable watch(Supplier<ScopedQuestion> subject, Client client, Watcher watcher) {
    Member member = new Member(subject, client, watcher);
    member.join(watcher instanceof ResumableWatcher it ? it.takeKept() : Optional.empty());
    return member;
  }

  /** The policy has changed, and with it perhaps the subject of each watcher. */
  public void regroup() {
    groups.values().stream()
        .flatMap(bySubject -> bySubject.values().stream())
        .flatMap(group -> group.members.stream())
        .toList()
        .forEach(Member::move);
  }

  /** Whether a watch has the whole answer to the question in the cache. */
  public boolean keepsFresh(Question question) {
    return groups.getOrDefault(question, Map.of()).values().stream()
        .anyMatch(group -> group.watch.hasGathered());
  }

  public int questions() {
    return groups.size();
  }

  private @Nullable Group groupFor(ScopedQuestion subject, Client client) {
    Group group = groups.getOrDefault(subject.question(), Map.of()).get(subject);
    if (group == null) {
      group = new Group(subject, client);
      if (!group.watch.start()) {
        return null;
      }
      groups.computeIfAbsent(subject.question(), question -> new HashMap<>(2)).put(subject, group);
    }
    return group;
  }

  private final class Group {
    final ScopedQuestion subject;
    final ContinuousQuery watch;
    final Set<Member> members = new LinkedHashSet<>();

    Group(ScopedQuestion subject, Client client) {
      this.subject = subject;
      this.watch = new ContinuousQuery(link, subject, client, this::publish);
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
        watch.stop();
        groups.computeIfPresent(
            subject.question(),
            (question, bySubject) -> {
              bySubject.remove(subject);
              return bySubject.isEmpty() ? null : bySubject;
            });
      }
    }
  }

  private final class Member implements Cancellable {
    private final Supplier<ScopedQuestion> subject;
    private final Client client;
    private final Watcher watcher;
    private @Nullable Group group;

    Member(Supplier<ScopedQuestion> subject, Client client, Watcher watcher) {
      this.subject = subject;
      this.client = client;
      this.watcher = watcher;
    }

    void move() {
      if (group != null && !group.subject.equals(subject.get())) {
        join(Optional.of(group.watch.lastAnswer()));
      }
    }

    void join(Optional<LastAnswer> held) {
      Group next = groupFor(subject.get(), client);
      leave();
      if (next == null) {
        watcher.ended(new Answer.Failed("too many questions are open on the link"));
        return;
      }
      held.ifPresent(next.watch::resumeFrom);
      group = next;
      next.members.add(this);
      tell(next.watch.shown());
    }

    void tell(List<Record> records) {
      try {
        watcher.changed(records);
      } catch (RuntimeException e) {
        LOG.error("A subscriber failed", e);
      }
    }

    @Override
    public void cancel() {
      if (group != null && watcher instanceof ResumableWatcher resumable) {
        resumable.keep(group.watch.lastAnswer());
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
