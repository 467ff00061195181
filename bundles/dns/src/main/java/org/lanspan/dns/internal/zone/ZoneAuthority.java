package org.lanspan.dns.internal.zone;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.zone.Answer;
import org.lanspan.api.zone.Apex;
import org.lanspan.api.zone.Authority;
import org.lanspan.api.zone.Client;
import org.lanspan.api.zone.Query;
import org.lanspan.api.zone.Watcher;
import org.lanspan.common.callback.SafeCallback;
import org.lanspan.common.service.ResumableWatcher;
import org.lanspan.common.service.ResumableWatcher.LastAnswer;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/**
 * Passes each DNS query and subscription to the zone that answers it, and moves it when the zones
 * change.
 */
public final class ZoneAuthority implements Authority {
  private static final Answer NO_SUCCESSOR = new Answer.Failed("the zone has stopped");
  private static final Answer STOPPED = new Answer.Failed("the server has stopped");

  private final ZoneTable zones;
  private final ZoneRouter router;
  private final Set<OpenRequest> open = new LinkedHashSet<>();
  private long generation;
  private boolean closed;

  public ZoneAuthority(ZoneTable zones, ZoneRouter router) {
    this.zones = zones;
    this.router = router;
  }

  /** Something on which routes or the server's own records depend has changed. */
  public void changed() {
    generation++;
    for (OpenRequest request : List.copyOf(open)) {
      SafeCallback.run(request::follow);
    }
  }

  public void close() {
    closed = true;
    changed();
  }

  @Override
  public List<Apex> apexes() {
    return zones.allApexes().distinct().toList();
  }

  @Override
  public List<Apex> apexes(Client client) {
    return zones.apexes(client);
  }

  @Override
  public Optional<Apex> apexOf(Name name) {
    return router.apexOf(name);
  }

  @Override
  public Cancellable answer(Query query, Consumer<Answer> reply) {
    return new OpenQuery(query, reply).start();
  }

  @Override
  public Cancellable watch(Query query, Watcher watcher) {
    return new OpenWatch(query, watcher).start();
  }

  @Override
  public void reconfirm(Record record, Client client) {
    Query query = new Query(record.getName(), record.getType(), client);
    if (router.route(query) instanceof ZoneRouter.Ask ask) {
      SafeCallback.run(() -> ask.attached().zone.reconfirm(ask.apex(), record, client));
    }
  }

  private abstract class OpenRequest implements Cancellable {
    final Query query;
    private ZoneRouter.@Nullable Target target;
    private Cancellable atZone = Cancellable.DONE;
    private boolean over;

    OpenRequest(Query query) {
      this.query = query;
    }

    abstract Cancellable ask(ZoneRouter.Ask zone);

    abstract void known(Answer answer);

    final Cancellable start() {
      open.add(this);
      follow();
      return this;
    }

    /** Whether a call from this zone still counts. Each move makes a new target. */
    @SuppressWarnings("ReferenceEquality")
    final boolean isAt(ZoneRouter.Target zone) {
      return !over && target == zone;
    }

    final void follow() {
      if (over) {
        return;
      }
      if (closed || (target instanceof ZoneRouter.Await await && await.attached().expired())) {
        known(closed ? STOPPED : NO_SUCCESSOR);
        return;
      }
      ZoneRouter.Target next = router.route(query);
      if (next instanceof ZoneRouter.Ask && next.equals(target)) {
        return;
      }
      target = next;
      leaveZone();
      if (next instanceof ZoneRouter.Known known) {
        known(known.answer());
      } else if (next instanceof ZoneRouter.Ask zone) {
        enter(zone);
      }
    }

    private void enter(ZoneRouter.Ask zone) {
      try {
        Cancellable handle = ask(zone);
        if (isAt(zone)) {
          atZone = handle;
        } else {
          handle.cancel();
        }
      } catch (RuntimeException e) {
        SafeCallback.report(e);
        if (isAt(zone)) {
          known(ZoneRouter.ZONE_FAILED);
        }
      }
    }

    private void leaveZone() {
      Cancellable handle = atZone;
      atZone = Cancellable.DONE;
      SafeCallback.run(handle::cancel);
    }

    @Override
    public final void cancel() {
      over = true;
      open.remove(this);
      leaveZone();
    }
  }

  private final class OpenQuery extends OpenRequest {
    private final Consumer<Answer> reply;

    OpenQuery(Query query, Consumer<Answer> reply) {
      super(query);
      this.reply = reply;
    }

    @Override
    Cancellable ask(ZoneRouter.Ask zone) {
      return zone.attached()
          .zone
          .answer(
              zone.apex(),
              query,
              answer -> {
                if (isAt(zone)) {
                  known(answer);
                }
              });
    }

    @Override
    void known(Answer answer) {
      cancel();
      reply.accept(answer instanceof Answer.Found found ? untilChange(found) : answer);
    }
  }

  /** No zone knows that the question would now go elsewhere. */
  private Answer untilChange(Answer.Found found) {
    long given = generation;
    BooleanSupplier current = found.current();
    return new Answer.Found(
        found.records(), found.additionals(), () -> generation == given && current.getAsBoolean());
  }

  private final class OpenWatch extends OpenRequest {
    private final Watcher watcher;
    private @Nullable List<Record> ownRecords;
    private Optional<LastAnswer> kept = Optional.empty();

    OpenWatch(Query query, Watcher watcher) {
      super(query);
      this.watcher = watcher;
    }

    @Override
    Cancellable ask(ZoneRouter.Ask zone) {
      ownRecords = null;
      Watcher relay =
          new ResumableWatcher() {
            @Override
            public void keep(LastAnswer answer) {
              kept = Optional.of(answer);
            }

            @Override
            public Optional<LastAnswer> takeKept() {
              Optional<LastAnswer> taken = kept;
              kept = Optional.empty();
              return taken;
            }

            @Override
            public void changed(List<Record> records) {
              if (isAt(zone)) {
                watcher.changed(records);
              }
            }

            @Override
            public void ended(Answer cause) {
              if (isAt(zone)) {
                end(cause);
              }
            }
          };
      return zone.attached().zone.watch(zone.apex(), query, relay);
    }

    @Override
    void known(Answer answer) {
      if (answer instanceof Answer.Failed || answer instanceof Answer.Refused) {
        end(answer);
        return;
      }
      List<Record> records = answer instanceof Answer.Found found ? found.records() : List.of();
      if (!records.equals(ownRecords)) {
        ownRecords = records;
        watcher.changed(records);
      }
    }

    private void end(Answer cause) {
      cancel();
      watcher.ended(cause);
    }
  }
}
