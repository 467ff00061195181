package org.lanspan.advertise.internal;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.mdns.Holding;
import org.lanspan.api.mdns.Responder;
import org.lanspan.api.srp.Registrar;
import org.lanspan.api.srp.Registration;
import org.lanspan.api.srp.RegistrationProxy;
import org.lanspan.api.srp.Verdict;
import org.lanspan.api.status.StatusItem;
import org.lanspan.common.service.CurrentService;
import org.lanspan.common.service.ServicesByKey;
import org.xbill.DNS.Name;

/** Advertises the SRP registrar's registrations in Multicast DNS on each configured link. */
final class Advertiser implements RegistrationProxy {
  private final Scheduler clock;
  private final ServicesByKey<String, Responder> responders =
      new ServicesByKey<>(Responder::linkName, (name, next) -> updateLinks());
  private final Map<String, LinkAdvertiser> links = new HashMap<>();
  private final Map<Name, UpdateReview> reviews = new HashMap<>();
  private Set<String> configured = Set.of();
  private @Nullable Registrar registrar;
  private Cancellable successorTimer = Cancellable.DONE;

  Advertiser(Scheduler clock) {
    this.clock = clock;
  }

  void setLinkNames(Collection<String> linkNames) {
    configured = new LinkedHashSet<>(linkNames);
    updateLinks();
  }

  void addResponder(Responder responder) {
    responders.add(responder);
  }

  void removeResponder(Responder responder) {
    responders.remove(responder);
  }

  void close() {
    registrar = null;
    successorTimer.cancel();
    setLinkNames(List.of());
  }

  @Override
  public Cancellable attach(Registrar next) {
    successorTimer.cancel();
    registrar = next;
    advertiseAll(links.values());
    return () -> {
      if (next.equals(registrar)) {
        registrar = null;
        List.copyOf(reviews.keySet()).forEach(this::endReview);
        successorTimer =
            clock.after(
                CurrentService.REGISTRAR_SUCCESSOR_MILLIS, () -> advertiseAll(links.values()));
      }
    };
  }

  @Override
  public Cancellable review(Registration proposed, Consumer<Verdict> done) {
    Name host = proposed.host();
    UpdateReview review = new UpdateReview(proposed.receivedAt(), done);
    endReview(host);
    reviews.put(host, review);
    if (!links.isEmpty()) {
      // A service that this update does not name cannot be renamed in reply to it.
      List<Holding> named =
          AdvertisedHost.of(proposed).holdings().stream()
              .filter(holding -> AdvertisedHost.receivedAt(holding) == proposed.receivedAt())
              .toList();
      links.values().forEach(link -> link.review(review, named));
    }
    review.acceptIfAllProbed();
    return () -> {
      reviews.remove(host, review);
      review.end();
    };
  }

  @Override
  public void changed(Registration registration) {
    if (!links.isEmpty()) {
      AdvertisedHost advertised = AdvertisedHost.of(registration);
      links.values().forEach(link -> link.update(advertised));
    }
    UpdateReview review = reviews.get(registration.host());
    // A service may expire while an update is still under review.
    if (review != null && review.ledTo(registration)) {
      endReview(registration.host());
    }
  }

  @Override
  public void removed(Name host) {
    links.values().forEach(link -> link.update(AdvertisedHost.none(host)));
  }

  List<StatusItem> status() {
    List<StatusItem> items = new ArrayList<>();
    for (String name : configured) {
      StatusItem.Builder item = StatusItem.of("advertise", name);
      LinkAdvertiser link = links.get(name);
      if (link == null) {
        item.problem("no link has this name, or the mdns bundle is not running");
      } else {
        link.describe(item);
      }
      items.add(item.build());
    }
    return items;
  }

  private void endReview(Name host) {
    UpdateReview review = reviews.remove(host);
    if (review != null) {
      review.end();
    }
  }

  private void updateLinks() {
    for (LinkAdvertiser link : List.copyOf(links.values())) {
      String name = link.responder.linkName();
      if (!configured.contains(name) || !link.responder.equals(responders.get(name))) {
        links.remove(name);
        link.close();
      }
    }
    List<LinkAdvertiser> added = new ArrayList<>();
    for (Responder responder : responders.all()) {
      if (configured.contains(responder.linkName()) && !links.containsKey(responder.linkName())) {
        LinkAdvertiser link = new LinkAdvertiser(responder, clock, this::reportConflict);
        links.put(responder.linkName(), link);
        added.add(link);
      }
    }
    advertiseAll(added);
  }

  private void advertiseAll(Collection<LinkAdvertiser> targets) {
    Map<Name, AdvertisedHost> all = new LinkedHashMap<>();
    if (registrar != null && !targets.isEmpty()) {
      registrar.registrations().forEach(each -> all.put(each.host(), AdvertisedHost.of(each)));
    }
    targets.forEach(link -> link.replaceAll(all));
  }

  private void reportConflict(Name host, String reason) {
    if (registrar != null) {
      registrar.conflict(host, reason);
    }
  }
}
