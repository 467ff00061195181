package org.lanspan.mdns.internal;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.link.LinkState;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.link.RateLimiter;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Lender;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.mdns.Responder;
import org.lanspan.api.net.Family;
import org.lanspan.api.status.StatusItem;
import org.lanspan.common.limit.MemoryBudget;
import org.lanspan.common.service.CurrentService;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.mdns.internal.link.LinkAttachment;
import org.lanspan.mdns.internal.link.OutageRecovery;
import org.lanspan.mdns.internal.querier.LinkQuerier;
import org.lanspan.wire.MdnsPacket;
import org.lanspan.wire.MdnsPacket.Resource;
import org.lanspan.wire.MdnsReader;

/** Multicast DNS on one link: reads each packet once and hands it to querier and responder. */
public final class MdnsEngine {
  public static final int DEFAULT_CACHE_KB = 2048;

  /** A relayed link's new service connects first. This ends before the link counts as gone. */
  private static final long CONNECT_MILLIS = CurrentService.SUCCESSOR_MILLIS * 3 / 4;

  private final Scheduler clock;
  private final LinkAttachment link;
  private final LinkQuerier querier;
  private final LinkResponder responder;
  private final OutageRecovery recovery;
  private boolean hasBeenUp;
  private Cancellable successorWatch = Cancellable.DONE;
  private Cancellable successorTimer = Cancellable.DONE;

  public MdnsEngine(String linkName, Scheduler clock, MemoryBudget memory, RandomGenerator random) {
    this.clock = clock;
    link = new LinkAttachment(clock, new Dispatcher());
    querier = new LinkQuerier(linkName, clock, memory, random, link, DEFAULT_CACHE_KB * 1024L);
    responder = new LinkResponder(clock, random, link, querier);
    querier.setLentAnswers(responder.lender::toldAnswers);
    recovery = new OutageRecovery(clock, this::resume);
  }

  public Querier querier() {
    return querier;
  }

  public Responder responder() {
    return responder;
  }

  public Lender lender() {
    return responder.lender;
  }

  public void setLink(@Nullable MulticastLink service) {
    if (service != null
        && service.state() instanceof LinkState.Down
        && link.state() instanceof LinkState.Up) {
      use(null);
      successorWatch = service.attach(state -> use(service));
      successorTimer = clock.after(CONNECT_MILLIS, () -> use(service));
    } else {
      use(service);
    }
  }

  public void setLimiter(@Nullable RateLimiter limiter) {
    link.setLimiter(limiter);
  }

  public void setCacheKb(int kilobytes) {
    querier.resizeCache(kilobytes * 1024L);
  }

  public StatusItem.Builder status() {
    StatusItem.Builder item = StatusItem.of("link", querier.linkName());
    link.describe(item);
    querier.describe(item);
    responder.describe(item);
    return item;
  }

  /** Says goodbye to what is published, and leaves the link. */
  public void close() {
    forgetSuccessor();
    recovery.cancel();
    responder.close();
    querier.close();
    link.close();
  }

  private void use(@Nullable MulticastLink service) {
    forgetSuccessor();
    link.setLink(service);
    responder.linkReplaced();
  }

  private void resume() {
    responder.lender.restart();
    querier.resume();
  }

  private void forgetSuccessor() {
    successorWatch.cancel();
    successorTimer.cancel();
  }

  private final class Dispatcher implements LinkAttachment.Listener {
    @Override
    public void stateChanged(LinkState before, LinkState after, boolean newEpoch) {
      boolean restart =
          newEpoch || !(before instanceof LinkState.Up up && up.families().equals(link.families()));
      if (newEpoch) {
        link.health.newEpoch();
      }
      if (restart) {
        responder.restart();
      }
      querier.linkChanged(restart, newEpoch);
      if (after instanceof LinkState.Down) {
        recovery.cancel();
      } else if (hasBeenUp && (newEpoch || before instanceof LinkState.Down)) {
        recovery.begin();
      }
      hasBeenUp |= after instanceof LinkState.Up;
    }

    @Override
    public void received(InetSocketAddress source, byte[] message) {
      MdnsPacket packet = MdnsReader.read(message);
      boolean fromAnotherHost = !link.isOwn(source.getAddress());
      link.health.heard(packet.malformed(), packet.isResponse() || fromAnotherHost);
      if (fromAnotherHost) {
        recovery.heardAnotherHost();
      }
      if (!packet.isStandard()) {
        return;
      }
      Family family = Family.of(source.getAddress());
      boolean fromMdnsPort = source.getPort() == MulticastLink.PORT;
      if (!packet.isResponse()) {
        responder.heardQuery(source, packet);
        if (fromMdnsPort) {
          querier.heardQuery(packet, family);
        }
      } else if (fromMdnsPort) {
        List<Resource> foreign = responder.heardResponse(source, packet);
        foreign.removeIf(
            resource -> DnsSdName.kindOf(resource.record().getName()) == DnsSdName.Kind.OUTSIDE);
        querier.heardResponse(packet, foreign, family);
      } else {
        link.health.wrongPort(source);
      }
    }
  }
}
