package org.lanspan.proxy.internal;

import java.net.InetAddress;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.mdns.Question;
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Watcher;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.xbill.DNS.Record;

/** Gives the watchers of one subject one {@link SharedWatch}, which ends with the last of them. */
final class Watches {
  private static final Logger LOG = LoggerFactory.getLogger(Watches.class);

  private final Link link;
  private final Map<Question, Map<Subject, Group>> groups = new HashMap<>();

  Watches(Link link) {
    this.link = link;
  }

  Cancellable watch(Subject subject, InetAddress client, Watcher watcher) {
    Group group = groups.getOrDefault(subject.question(), Map.of()).get(subject);
    if (group == null) {
      group = new Group(subject, client);
      if (!group.watch.start()) {
        watcher.ended(new Answer.Failed("too many questions are open on the link"));
        return Cancellable.DONE;
      }
      groups.computeIfAbsent(subject.question(), question -> new HashMap<>(2)).put(subject, group);
    }
    Member member = new Member(group, watcher);
    group.members.add(member);
    member.tell(group.watch.shown());
    return member;
  }

  /** Whether a watch has the whole answer to the question in the cache. */
  boolean keepsFresh(Question question) {
    return groups.getOrDefault(question, Map.of()).values().stream()
        .anyMatch(group -> group.watch.hasGathered());
  }

  int questions() {
    return groups.size();
  }

  private final class Group {
    final Subject subject;
    final SharedWatch watch;
    final Set<Member> members = new LinkedHashSet<>();

    Group(Subject subject, InetAddress client) {
      this.subject = subject;
      this.watch =
          new SharedWatch(
              link,
              subject,
              client,
              records -> List.copyOf(members).forEach(member -> member.tell(records)));
    }
  }

  private final class Member implements Cancellable {
    private final Group group;
    private final Watcher watcher;

    Member(Group group, Watcher watcher) {
      this.group = group;
      this.watcher = watcher;
    }

    void tell(List<Record> records) {
      try {
        if (group.members.contains(this)) {
          watcher.changed(records);
        }
      } catch (RuntimeException e) {
        LOG.error("A subscriber failed", e);
      }
    }

    @Override
    public void cancel() {
      if (group.members.remove(this) && group.members.isEmpty()) {
        group.watch.stop();
        groups.computeIfPresent(
            group.subject.question(),
            (question, bySubject) -> {
              bySubject.remove(group.subject);
              return bySubject.isEmpty() ? null : bySubject;
            });
      }
    }
  }
}
