package org.lanspan.sleep.internal;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.Scheduler;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.srp.Owner;
import org.lanspan.api.srp.Registrar;
import org.lanspan.api.srp.Registration;
import org.lanspan.api.srp.RegistrationProxy;
import org.lanspan.api.srp.Verdict;
import org.lanspan.api.status.StatusItem;
import org.lanspan.common.service.CurrentService;
import org.lanspan.sleep.internal.AddressOwnerCheck.Result;
import org.lanspan.sleep.internal.AddressProofs.Proof;
import org.lanspan.sleep.internal.frame.Mac;
import org.lanspan.sleep.internal.frame.PacketSocket;
import org.lanspan.wire.Names;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.xbill.DNS.Name;

/**
 * The sleep proxy: has the addresses of each SRP registration with an EDNS(0) OWNER option checked,
 * and then served on its link while the host sleeps. It never rejects an update: a host that cannot
 * be served is registered as by a registrar with no sleep proxy.
 */
final class SleepProxy implements RegistrationProxy, SleepLink.Events {
  private static final Logger LOG = LoggerFactory.getLogger(SleepProxy.class);

  /** A host whose last update had the option. */
  private static final class SleepRequest {
    final Registration registration;
    final Owner owner;
    final List<String> unclaimed = new ArrayList<>();
    Optional<String> refusal = Optional.empty();
    boolean woke;

    SleepRequest(Registration registration, Owner owner) {
      this.registration = registration;
      this.owner = owner;
    }
  }

  private final Scheduler clock;
  private final PacketSocket.Opener opener;
  private final AddressProofs proofs;
  private final Map<String, SleepLink> links = new LinkedHashMap<>();
  private final Map<Name, SleepRequest> requests = new LinkedHashMap<>();

  /** For each update under review, why some of its addresses are not claimed. */
  private final Map<Name, List<String>> reviewed = new HashMap<>();

  private @Nullable Registrar registrar;
  private Cancellable successorWait = Cancellable.DONE;

  SleepProxy(Scheduler clock, PacketSocket.Opener opener, AddressProofs proofs) {
    this.clock = clock;
    this.opener = opener;
    this.proofs = proofs;
  }

  /** Serves exactly these links. */
  void setLinks(List<MulticastLink> wanted) {
    for (SleepLink link : List.copyOf(links.values())) {
      if (wanted.stream().noneMatch(link::wraps)) {
        links.remove(link.name());
        link.close();
      }
    }
    for (MulticastLink link : wanted) {
      links.computeIfAbsent(link.linkName(), name -> new SleepLink(clock, opener, link, this));
    }
    linkChanged();
  }

  void close() {
    successorWait.cancel();
    registrar = null;
    requests.clear();
    setLinks(List.of());
  }

  @Override
  public Cancellable attach(Registrar attached) {
    successorWait.cancel();
    registrar = attached;
    replaceAll(attached.registrations());
    return () -> {
      if (attached.equals(registrar)) {
        registrar = null;
        successorWait =
            clock.after(CurrentService.REGISTRAR_SUCCESSOR_MILLIS, () -> replaceAll(List.of()));
      }
    };
  }

  @Override
  public Cancellable review(Registration proposed, Consumer<Verdict> done) {
    Name host = proposed.host();
    Owner owner = proposed.owner().orElse(null);
    SleepLink link = owner == null ? null : linkOf(proposed).orElse(null);
    if (owner == null || link == null) {
      return RegistrationProxy.super.review(proposed, done);
    }
    SleepRequest before = requests.get(host);
    if (before != null
        && before.registration.source().equals(proposed.source())
        && link.refresh(proposed, owner)) {
      reviewed.put(host, link.unclaimableReasons(proposed));
      done.accept(Verdict.ACCEPTED);
      return () -> reviewed.remove(host);
    }
    Cancellable check =
        link.checkAddresses(
            proposed,
            owner,
            result -> {
              addressesChecked(link, proposed, result);
              done.accept(Verdict.ACCEPTED);
            });
    return () -> {
      check.cancel();
      reviewed.remove(host);
    };
  }

  @Override
  public void changed(Registration registration) {
    Name host = registration.host();
    Owner owner = registration.owner().orElse(null);
    SleepRequest before = requests.get(host);
    if (owner == null) {
      removed(host);
    } else if (before == null || before.registration.receivedAt() != registration.receivedAt()) {
      SleepRequest request = new SleepRequest(registration, owner);
      request.unclaimed.addAll(Optional.ofNullable(reviewed.remove(host)).orElse(List.of()));
      requests.put(host, request);
      assignToLink(request);
      if (!request.unclaimed.isEmpty()
          && (before == null || !before.unclaimed.equals(request.unclaimed))) {
        LOG.info("not claimed for {}: {}", Names.text(host), String.join("; ", request.unclaimed));
      }
    }
  }

  @Override
  public void removed(Name host) {
    requests.remove(host);
    release(host);
  }

  @Override
  public void linkChanged() {
    requests.values().forEach(this::assignToLink);
  }

  @Override
  public void addressTaken(Name host, InetAddress address, Mac to) {
    proofs
        .of(host)
        .ifPresent(proof -> proofs.put(host, proof.without(address), this::proofPriority));
    SleepRequest request = requests.get(host);
    if (request != null) {
      String reason = Addresses.text(address) + " is in use by " + to;
      LOG.info("no longer claimed for {}: {}", Names.text(host), reason);
      request.unclaimed.add(reason);
      assignToLink(request);
    }
  }

  @Override
  public void stayedAwake(Name host) {
    SleepRequest request = requests.get(host);
    if (request != null) {
      request.woke = true;
    }
    release(host);
  }

  /** The records that we advertise for the host would now conflict with its own. */
  @Override
  public void resumedMdns(Name host) {
    stayedAwake(host);
    if (registrar != null) {
      registrar.withdraw(host, "it has woken, and answers mDNS itself");
    }
  }

  /** Adds what is known of the link with that name, and says whether it is served. */
  boolean describe(String link, StatusItem.Builder item) {
    SleepLink served = links.get(link);
    if (served != null) {
      served.describe(item);
    }
    return served != null;
  }

  List<StatusItem> sleepers() {
    return requests.values().stream().map(this::describe).toList();
  }

  private StatusItem describe(SleepRequest request) {
    Name host = request.registration.host();
    StatusItem.Builder item = StatusItem.of("sleeper", Names.text(host));
    Optional<SleepLink> link = linkOf(request.registration);
    String state =
        request.woke ? "released" : request.refusal.isPresent() ? "not_served" : "answering";
    item.fact(
        "state",
        link.flatMap(it -> it.state(host))
            .map(it -> it.name().toLowerCase(Locale.ROOT))
            .orElse(state));
    link.ifPresent(it -> item.fact("link", it.name()));
    SleepingHost.Verified verified = link.map(it -> it.hosts().get(host)).orElse(null);
    if (verified != null) {
      List<String> addresses = verified.addresses().stream().map(Addresses::text).toList();
      item.fact("mac", verified.mac().toString()).fact("addresses", String.join(" ", addresses));
    }
    request.refusal.ifPresent(reason -> item.fact("reason", reason));
    if (!request.unclaimed.isEmpty()) {
      item.fact("not_claimed", String.join("; ", request.unclaimed));
    }
    return item.build();
  }

  private void replaceAll(List<Registration> registrations) {
    List<Registration> withOwner =
        registrations.stream().filter(it -> it.owner().isPresent()).toList();
    List<Name> gone = new ArrayList<>(requests.keySet());
    withOwner.forEach(registration -> gone.remove(registration.host()));
    gone.forEach(this::removed);
    withOwner.forEach(this::changed);
  }

  private void addressesChecked(SleepLink link, Registration proposed, Result result) {
    Name host = proposed.host();
    Proof proof = new Proof(link.name(), result.mac().orElse(Mac.ZERO), result.addresses());
    proofs.put(host, proof, this::proofPriority);
    SleepRequest request = requests.get(host);
    if (request != null && request.registration.receivedAt() == proposed.receivedAt()) {
      // The registrar did not wait for the check.
      request.unclaimed.addAll(result.unclaimed());
      assignToLink(request);
    } else {
      reviewed.put(host, result.unclaimed());
    }
  }

  /** A host that is served, or about to be, must not lose its proof to one past a link's limit. */
  private int proofPriority(Name host) {
    if (reviewed.containsKey(host)
        || links.values().stream().anyMatch(link -> link.state(host).isPresent())) {
      return 2;
    }
    return requests.containsKey(host) ? 1 : 0;
  }

  private void assignToLink(SleepRequest request) {
    if (request.woke) {
      return;
    }
    Registration registration = request.registration;
    Name host = registration.host();
    SleepLink link = linkOf(registration).orElse(null);
    links.values().stream()
        .filter(other -> !other.equals(link))
        .forEach(other -> other.release(host));
    if (link == null) {
      request.refusal =
          Optional.of(
              Addresses.text(registration.source()) + " is on no sleep_proxy link that is up");
      return;
    }
    Optional<Proof> proof =
        proofs
            .of(host)
            .filter(it -> it.link().equals(link.name()) && it.mac().isNamedBy(request.owner));
    List<InetAddress> addresses =
        link.claimable(registration).stream()
            .filter(address -> proof.isPresent() && proof.get().addresses().contains(address))
            .toList();
    if (proof.isEmpty() || addresses.isEmpty()) {
      link.release(host);
      request.refusal = Optional.of("none of its addresses is known to be its own");
      return;
    }
    request.refusal =
        link.serve(
            new SleepingHost.Verified(
                host, request.owner, proof.get().mac(), addresses, registration.receivedAt()));
  }

  private void release(Name host) {
    links.values().forEach(link -> link.release(host));
  }

  private Optional<SleepLink> linkOf(Registration registration) {
    return links.values().stream()
        .filter(link -> link.prefixLengthOf(registration) >= 0)
        .max(Comparator.comparingInt(link -> link.prefixLengthOf(registration)));
  }
}
