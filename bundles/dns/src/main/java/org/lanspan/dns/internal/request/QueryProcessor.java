package org.lanspan.dns.internal.request;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.server.Sections;
import org.lanspan.api.server.Signer;
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Authority;
import org.lanspan.api.zone.Client;
import org.lanspan.api.zone.Query;
import org.lanspan.dns.internal.message.DnsRequest;
import org.lanspan.dns.internal.message.ResponseContent;
import org.lanspan.dns.internal.zone.AdministrativeRecords;
import org.lanspan.dns.internal.zone.ZoneRouter;
import org.xbill.DNS.ExtendedErrorCodeOption;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;

/** Answers a DNS query: asks a zone for each question, has the answers signed, and joins them. */
public record QueryProcessor(
    Authority authority,
    ZoneRouter router,
    AdministrativeRecords administrative,
    SignerWait signerWait,
    WaitingRequests waiting,
    CostlyQuestionLimit costly,
    UnansweredQueries unanswered) {

  /** Reports the response, and for how long it may be reused if it may be at all. */
  Cancellable resolve(
      DnsRequest request,
      Client client,
      boolean withAdditionals,
      BiConsumer<ResponseContent, @Nullable BooleanSupplier> done) {
    Resolution resolution = new Resolution(request, withAdditionals, done);
    for (int i = 0; i < request.questions.size() && !resolution.over; i++) {
      DnsRequest.Question question = request.questions.get(i);
      resolution.start(i, new Query(question.name(), question.type(), client));
    }
    return resolution;
  }

  private static ResponseContent join(ResponseContent[] parts) {
    if (parts.length == 1) {
      return parts[0];
    }
    Set<Record> answers = new LinkedHashSet<>();
    Set<Record> authority = new LinkedHashSet<>();
    Set<Record> additionals = new LinkedHashSet<>();
    String reason = "";
    for (ResponseContent part : parts) {
      answers.addAll(part.sections().answers());
      authority.addAll(part.sections().authority());
      additionals.addAll(part.sections().additionals());
      reason = reason.isEmpty() ? part.reason() : reason;
    }
    additionals.removeAll(answers);
    return ResponseContent.of(
        new Sections(List.copyOf(answers), List.copyOf(authority), List.copyOf(additionals)),
        reason);
  }

  private final class Resolution implements Cancellable {
    private final byte[] message;
    private final boolean dnssecOk;
    private final boolean withAdditionals;
    private final BiConsumer<ResponseContent, @Nullable BooleanSupplier> done;
    private final ResponseContent[] parts;
    private final List<Cancellable> work = new ArrayList<>(2);
    private @Nullable BooleanSupplier current;
    private int missing;
    private boolean over;

    Resolution(
        DnsRequest request,
        boolean withAdditionals,
        BiConsumer<ResponseContent, @Nullable BooleanSupplier> done) {
      this.withAdditionals = withAdditionals;
      this.done = done;
      message = request.message;
      dnssecOk = request.dnssecOk();
      missing = request.questions.size();
      parts = new ResponseContent[missing];
    }

    void start(int index, Query query) {
      if (!costly.attempt(query, () -> ask(index, query))) {
        fail(query, "this subnet asks costly questions too often");
      }
    }

    private void ask(int index, Query query) {
      if (awaitsSigner(index, query)) {
        return;
      }
      this.<Answer>waitFor(
          query,
          0,
          authority,
          reply -> authority.answer(query, reply),
          answer -> answered(index, query, answer),
          reason -> fail(query, reason));
    }

    /** Starts over afterwards, since the server's own records depend on the signer. */
    private boolean awaitsSigner(int index, Query query) {
      boolean waits = dnssecOk && signerWait.isOpen();
      if (waits) {
        this.<Query>waitFor(
            query,
            0,
            signerWait,
            again -> signerWait.await(() -> again.accept(query)),
            same -> ask(index, same),
            reason -> fail(query, reason));
      }
      return waits;
    }

    private void answered(int index, Query query, Answer answer) {
      if (answer instanceof Answer.Found found) {
        current = parts.length == 1 ? found.current() : null;
        List<Record> additionals = withAdditionals ? found.additionals() : List.of();
        sign(index, query, new Sections(found.records(), List.of(), additionals), "");
      } else if (answer instanceof Answer.NoData none) {
        if (none.notable()) {
          unanswered.add(query, none.reason());
        }
        Record soa = administrative.soa(router.zoneOf(query), query.client());
        Sections denial = new Sections(List.of(), List.of(soa), List.of());
        sign(index, query, denial, none.notable() ? none.reason() : "");
      } else if (answer instanceof Answer.Failed failed) {
        fail(query, failed.reason());
      } else if (answer instanceof Answer.Refused refused) {
        int code =
            refused.equals(ZoneRouter.NOT_OURS)
                ? ExtendedErrorCodeOption.NOT_AUTHORITATIVE
                : ExtendedErrorCodeOption.PROHIBITED;
        fail(query, ResponseContent.error(Rcode.REFUSED, code, refused.reason()));
      }
    }

    private void sign(int index, Query query, Sections unsigned, String reason) {
      if (awaitsSigner(index, query)) {
        return;
      }
      Signer signer = dnssecOk ? administrative.signer.get() : null;
      if (signer == null) {
        complete(index, query, ResponseContent.of(unsigned, reason));
        return;
      }
      current = null;
      this.<Optional<Sections>>waitFor(
          query,
          unsigned.answers().size(),
          signer,
          reply -> signer.sign(router.zoneOf(query), query, unsigned, reply),
          signed ->
              signed.ifPresentOrElse(
                  sections -> complete(index, query, ResponseContent.of(sections, reason)),
                  () -> fail(query, "it cannot be signed now")),
          cause -> {
            if (!awaitsSigner(index, query)) {
              fail(query, cause);
            }
          });
    }

    private void complete(int index, Query query, ResponseContent part) {
      parts[index] = part;
      if (--missing > 0) {
        hold(query, part.sections());
      } else if (!over) {
        cancel();
        done.accept(join(parts), current);
      }
    }

    /** An answer that waits for those to the message's other questions takes places too. */
    private void hold(Query query, Sections answer) {
      int records = answer.answers().size() + answer.additionals().size();
      if (records >= WaitingRequests.RECORDS_PER_PLACE) {
        this.<ResponseContent>waitFor(
            query,
            records,
            this,
            never -> Cancellable.DONE,
            never -> {},
            reason -> fail(query, reason));
      }
    }

    /** A message has one response code, and NOERROR would deny the records of this question. */
    private void fail(Query query, ResponseContent error) {
      if (!over) {
        cancel();
        unanswered.add(query, error.reason());
        done.accept(error, null);
      }
    }

    private void fail(Query query, String reason) {
      fail(query, ResponseContent.error(Rcode.SERVFAIL, reason));
    }

    /** Starts work that counts among the client's waiting requests, with the records it holds. */
    private <T> void waitFor(
        Query query,
        int records,
        Object worker,
        Function<Consumer<T>, Cancellable> task,
        Consumer<T> then,
        Consumer<String> failed) {
      int places = WaitingRequests.placesFor(message, records);
      Cancellable job = waiting.start(query.client().address(), places, worker, task, then, failed);
      if (over) {
        job.cancel();
      } else {
        work.add(job);
      }
    }

    @Override
    public void cancel() {
      over = true;
      work.forEach(Cancellable::cancel);
    }
  }
}
