package org.lanspan.mdns.internal.responder;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.mdns.internal.responder.AnswerSet.Kind;
import org.xbill.DNS.CNAMERecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.PTRRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.Type;

/**
 * Holds every record that this responder answers for on a link, its own or shared from another, and
 * finds a question's answers and additionals.
 */
public final class AnswerTable {
  private final Map<Name, List<AnswerSet>> uniqueByName = new HashMap<>();
  private final Map<Name, List<AnswerSet>> sharedByName = new HashMap<>();
  private final Map<Record, AnswerSet> sharedByRecord = new HashMap<>();

  /** Adds a holder to the candidate's counterpart, or to the candidate if it has none. */
  public AnswerSet hold(AnswerSet candidate) {
    AnswerSet answer = counterpart(candidate);
    if (answer == null) {
      answer = candidate;
      byName(answer).computeIfAbsent(answer.name(), name -> new ArrayList<>(2)).add(answer);
      if (answer.kind == Kind.SHARED) {
        sharedByRecord.put(answer.content.get(0), answer);
      }
    }
    answer.holders++;
    return answer;
  }

  public void release(AnswerSet answer) {
    if (--answer.holders == 0) {
      byName(answer)
          .computeIfPresent(
              answer.name(), (name, list) -> list.remove(answer) && list.isEmpty() ? null : list);
      if (answer.kind == Kind.SHARED) {
        sharedByRecord.remove(answer.content.get(0));
      }
    }
  }

  /** The live answer of the same shared record, or of the same unique name and type. */
  @Nullable AnswerSet counterpart(AnswerSet answer) {
    return answer.kind == Kind.SHARED
        ? sharedByRecord.get(answer.content.get(0))
        : unique(answer.name(), answer.type());
  }

  /** Whether a goodbye would hit what is answered for now. A copy's is for one record. */
  boolean supersedes(AnswerSet goodbye) {
    return (goodbye.lent ? find(goodbye.content.get(0)) : counterpart(goodbye)) != null;
  }

  /** The answer that has this very record. */
  public @Nullable AnswerSet find(Record record) {
    AnswerSet set = unique(record.getName(), record.getType());
    if (set != null && set.records().contains(record)) {
      return set;
    }
    return sharedByName.containsKey(record.getName()) ? sharedByRecord.get(record) : null;
  }

  /** Whatever matches, or else the denial of a name that is ours (RFC 6762 §6, §6.1, §6.5). */
  public List<AnswerSet> answers(Name name, int type) {
    List<AnswerSet> answers = new ArrayList<>();
    for (Map<Name, List<AnswerSet>> byName : List.of(uniqueByName, sharedByName)) {
      for (AnswerSet answer : byName.getOrDefault(name, List.of())) {
        if (answer.kind != Kind.DENIAL
            && (type == Type.ANY || type == answer.type() || answer.type() == Type.CNAME)) {
          answers.add(answer);
        }
      }
    }
    if (answers.isEmpty()) {
      collect(name, Type.NSEC, answers);
    }
    return answers;
  }

  /** What an asker of these would ask next (RFC 6763 §12, RFC 6762 §6.2). */
  Set<AnswerSet> additionals(Collection<AnswerSet> answers) {
    Set<AnswerSet> additionals = new LinkedHashSet<>();
    for (AnswerSet each : answers) {
      if (each.isLive()) {
        follow(each, additionals);
      }
    }
    answers.forEach(additionals::remove);
    return additionals;
  }

  public boolean isEmpty() {
    return uniqueByName.isEmpty() && sharedByName.isEmpty();
  }

  public int recordCount() {
    return sharedByRecord.size()
        + uniqueByName.values().stream()
            .flatMap(List::stream)
            .mapToInt(answer -> answer.kind == Kind.DENIAL ? 0 : answer.content.size())
            .sum();
  }

  private void follow(AnswerSet answer, Set<AnswerSet> into) {
    for (Record record : answer.kind == Kind.DENIAL ? List.<Record>of() : answer.content) {
      if (record instanceof PTRRecord pointer) {
        AnswerSet service = unique(pointer.getTarget(), Type.SRV);
        if (service != null) {
          into.add(service);
          collect(pointer.getTarget(), Type.TXT, into);
          follow(service, into);
          if (service.lent) {
            collect(DnsSdName.of(pointer.getTarget()).deviceInfo(), Type.TXT, into);
          }
        }
      } else if (record instanceof CNAMERecord alias) {
        collectAddresses(alias.getTarget(), into);
      } else if (record instanceof SRVRecord service) {
        collectAddresses(service.getTarget(), into);
      } else if (record.getType() == Type.A || record.getType() == Type.AAAA) {
        collectAddresses(record.getName(), into);
      }
    }
  }

  private void collectAddresses(Name host, Set<AnswerSet> into) {
    boolean ipv4 = collect(host, Type.A, into);
    boolean ipv6 = collect(host, Type.AAAA, into);
    if (!ipv4 || !ipv6) {
      collect(host, Type.NSEC, into);
    }
    AnswerSet alias = unique(host, Type.CNAME);
    if (alias != null && into.add(alias)) {
      follow(alias, into);
    }
  }

  private boolean collect(Name name, int type, Collection<AnswerSet> into) {
    AnswerSet answer = unique(name, type);
    if (answer != null) {
      into.add(answer);
    }
    return answer != null;
  }

  private @Nullable AnswerSet unique(Name name, int type) {
    for (AnswerSet answer : uniqueByName.getOrDefault(name, List.of())) {
      if (answer.type() == type) {
        return answer;
      }
    }
    return null;
  }

  private Map<Name, List<AnswerSet>> byName(AnswerSet answer) {
    return answer.kind == Kind.SHARED ? sharedByName : uniqueByName;
  }
}
