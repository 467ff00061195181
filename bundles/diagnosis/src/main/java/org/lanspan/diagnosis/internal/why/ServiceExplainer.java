package org.lanspan.diagnosis.internal.why;

import static org.lanspan.diagnosis.internal.why.WhyAnswer.Outcome.NO;
import static org.lanspan.diagnosis.internal.why.WhyAnswer.Outcome.NOTE;
import static org.lanspan.diagnosis.internal.why.WhyAnswer.Outcome.YES;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.policy.Share;
import org.lanspan.diagnosis.internal.ServiceText;
import org.lanspan.diagnosis.internal.why.ClientRoutes.Route;
import org.lanspan.diagnosis.internal.why.ServicePattern.Fit;
import org.lanspan.diagnosis.internal.why.WhyAnswer.Finding;
import org.lanspan.diagnosis.internal.why.WhyAnswer.Outcome;
import org.lanspan.diagnosis.internal.why.WhyAnswer.Step;
import org.lanspan.dnssd.Device;
import org.lanspan.dnssd.DnsSdName;
import org.lanspan.dnssd.ServiceInstance;

/**
 * Works out the answer of {@code why}: checks each step from a matching service to the client, and
 * says which one fails.
 */
final class ServiceExplainer {
  static final int MAX_FINDINGS = 20;

  private record Match(CatalogSnapshot source, ServiceInstance service) {}

  private final CatalogSnapshot source;
  private final ServiceInstance service;
  private final ServiceText text;
  private final ClientGroup viewer;
  private final ClientRoutes routes;
  private final List<Step> steps = new ArrayList<>();
  private final List<String> firewall = new ArrayList<>();

  private ServiceExplainer(GatewaySnapshot gateway, Match match, ClientGroup viewer) {
    source = match.source();
    service = match.service();
    text = ServiceText.of(service);
    this.viewer = viewer;
    routes = new ClientRoutes(gateway, source, viewer);
  }

  /** The warnings, which say why a link's list may be incomplete, are passed on. */
  static WhyAnswer explain(
      GatewaySnapshot gateway, ServicePattern pattern, ClientGroup viewer, List<String> warnings) {
    List<Match> best = bestMatches(gateway, pattern);
    if (best.isEmpty()) {
      return new WhyAnswer(
          List.of(MissingServiceExplainer.explain(gateway, pattern, viewer)), warnings);
    }
    List<String> all = new ArrayList<>(warnings);
    if (best.size() > MAX_FINDINGS) {
      boolean counted = best.stream().allMatch(match -> match.source().leftOut() == 0);
      String more = (counted ? "" : "at least ") + (best.size() - MAX_FINDINGS);
      all.add(more + " more services fit; give more of the name");
    }
    return new WhyAnswer(
        best.stream()
            .limit(MAX_FINDINGS)
            .map(it -> new ServiceExplainer(gateway, it, viewer).find())
            .toList(),
        all);
  }

  private static List<Match> bestMatches(GatewaySnapshot gateway, ServicePattern pattern) {
    NavigableMap<Fit, List<Match>> byFit = new TreeMap<>();
    for (CatalogSnapshot source : gateway.sources()) {
      for (ServiceInstance service : source.instances()) {
        Fit fit = pattern.fit(service.name(), service.device().map(Device::name));
        byFit.computeIfAbsent(fit, key -> new ArrayList<>()).add(new Match(source, service));
      }
    }
    byFit.remove(Fit.NONE);
    return byFit.isEmpty() ? List.of() : byFit.firstEntry().getValue();
  }

  private Finding find() {
    Route unicast = routes.unicast(service);
    Route local = routes.local(service);
    List<Route> open = Stream.of(unicast, local).filter(Route::open).toList();
    // With no way through the gateway, what is wrong with the service itself comes before any rule.
    List<Route> judged =
        open.isEmpty() || viewer.isOn(source) ? List.of(routes.withoutRules(service)) : open;
    Optional<ServiceDefect> defect =
        Stream.concat(judged.stream(), open.isEmpty() ? Stream.of(unicast, local) : Stream.of())
            .flatMap(route -> route.defect().stream())
            .findFirst();
    List<InetAddress> usable =
        judged.stream()
            .flatMap(route -> route.addressRecords().stream())
            .map(Device::address)
            .distinct()
            .toList();
    String heard =
        service.srv().isEmpty() ? "only its name" : text.host() + ", port " + text.port();
    steps.add(new Step(source.name().equals(Share.REGISTRAR) ? "Registered" : "Heard", YES, heard));
    steps.add(usability(defect, usable));
    steps.add(new Step("Unicast DNS", Outcome.of(unicast.open()), unicast.reason()));
    steps.add(new Step(".local", Outcome.of(local.open()), local.reason()));

    if (viewer.isOn(source)
        && defect.stream().allMatch(f -> f.cause() == VisibilityCause.UNUSABLE_ADDRESSES)) {
      return finding(VisibilityCause.SAME_LINK, ", which needs no gateway for it");
    } else if (defect.isPresent()) {
      if (defect.get().elsewhere()) {
        suggestNoSuppression();
      }
      return finding(defect.get().cause(), ": " + defect.get().reason());
    } else if (!open.isEmpty()) {
      return visible(unicast.open(), local.open(), usable);
    } else if (viewer.clients().isEmpty()) {
      return finding(VisibilityCause.NOT_SERVED, ": that client is not served");
    }
    suggestShare();
    return finding(VisibilityCause.HIDDEN_BY_RULE, ": no rule shows it");
  }

  private Finding visible(boolean unicast, boolean local, List<InetAddress> usable) {
    if (!local && viewer.link().isPresent()) {
      steps.add(new Step("Clients", NOTE, "Android, Cast, Sonos and AirPlay look only in .local"));
    }
    if (unicast && routes.needsClientSubnet()) {
      steps.add(new Step("Resolver", NOTE, "one in between must send EDNS Client Subnet"));
    }
    String protocol = DnsSdName.of(service.name()).isTcp() ? "TCP" : "UDP";
    List<String> endpoints =
        isOutside()
            ? List.of(text.host() + ":" + text.port())
            : usable.stream()
                .map(address -> Addresses.text(new InetSocketAddress(address, text.port())))
                .toList();
    String rule =
        "must allow %s from %s to %s"
            .formatted(protocol, viewer.name(), String.join(" and ", endpoints));
    steps.add(new Step("Firewall", NOTE, rule));
    endpoints.forEach(endpoint -> firewall.add(protocol + " " + endpoint));
    String ending = unicast && local ? "" : unicast ? ", by unicast DNS only" : ", in .local only";
    return finding(VisibilityCause.ALLOWED_BY_RULE, ending);
  }

  private void suggestShare() {
    String share =
        "add a share with from '%s', to '%s' and type '%s'"
            .formatted(source.name(), viewer.link().orElse(viewer.name()), text.type());
    steps.add(new Step("To show it", NOTE, share));
  }

  private void suggestNoSuppression() {
    String advice =
        "if it is on %s, as a container may be, give that link: option suppress_unusable '0'";
    steps.add(new Step("To show it", NOTE, advice.formatted(source.name())));
  }

  private boolean isOutside() {
    return service.device().filter(Device::isOutside).isPresent();
  }

  private Step usability(Optional<ServiceDefect> defect, List<InetAddress> usable) {
    if (defect.isPresent()) {
      String heard = text.addresses().isEmpty() ? "" : ": " + String.join(", ", text.addresses());
      boolean aboutAddresses = defect.get().cause() == VisibilityCause.UNUSABLE_ADDRESSES;
      return new Step("Usable", NO, defect.get().reason() + (aboutAddresses ? heard : ""));
    }
    String listed = String.join(", ", usable.stream().map(Addresses::text).toList());
    return new Step("Usable", YES, isOutside() ? "its host is outside .local" : listed);
  }

  private Finding finding(VisibilityCause cause, String ending) {
    String summary =
        "%s (%s on %s) is %s %s%s."
            .formatted(
                text.name(),
                text.type(),
                source.name(),
                cause.isVisible() ? "visible to" : "hidden from",
                viewer.title(),
                ending);
    return new Finding(cause, summary, steps, firewall);
  }
}
