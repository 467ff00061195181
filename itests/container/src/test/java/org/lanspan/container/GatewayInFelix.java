package org.lanspan.container;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.container.FelixTestBase.eventually;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.lanspan.api.link.LinkService;
import org.lanspan.api.link.MulticastLink;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.mdns.Querier;
import org.lanspan.api.status.StatusSource;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceRegistration;
import org.osgi.framework.wiring.BundleWiring;
import org.osgi.framework.wiring.FrameworkWiring;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;

/** Configures and updates Lanspan's bundles from a test bundle in the same container. */
final class GatewayInFelix {
  final LoopbackDnsClient client = LoopbackDnsClient.ofFreePort();

  private final BundleContext context = FrameworkUtil.getBundle(getClass()).getBundleContext();
  private final ConfigurationAdmin admin = service(ConfigurationAdmin.class);
  private final List<ServiceRegistration<?>> links = new ArrayList<>();

  GatewayInFelix() throws IOException, BundleException {
    configureServer(Map.of("listen", client.endpoint()));
    bundle("dns").start();
  }

  void configureServer(Map<String, Object> options) throws IOException {
    admin.getConfiguration("org.lanspan.dns", "?").update(FrameworkUtil.asDictionary(options));
  }

  void configureLink(String name, Map<String, Object> options) throws IOException {
    linkConfiguration(name).update(FrameworkUtil.asDictionary(options));
  }

  Configuration linkConfiguration(String name) throws IOException {
    return admin.getFactoryConfiguration(LinkService.FACTORY_PID, name, "?");
  }

  /** Offers and configures a link, and waits until a device on it is found. */
  AnsweringLink addLink(String name, Map<String, Object> options) throws IOException {
    AnsweringLink link = new AnsweringLink(name, links.size() + 1, service(EventLoop.class));
    links.add(context.registerService(MulticastLink.class, link, null));
    configureLink(name, options);
    eventually(
        () ->
            assertThat(client.addresses("first." + name + ".home.arpa."))
                .containsExactly(link.deviceAddress()));
    return link;
  }

  /** The names of the links that have this service. */
  <T extends LinkService> List<String> linksWith(Class<T> type) throws InvalidSyntaxException {
    return context.getServiceReferences(type, null).stream()
        .flatMap(reference -> Stream.ofNullable(context.getService(reference)))
        .map(LinkService::linkName)
        .toList();
  }

  /** What status says is wrong with a link. */
  List<String> problemsOf(String link) throws InvalidSyntaxException {
    List<StatusSource> sources =
        context.getServiceReferences(StatusSource.class, null).stream()
            .flatMap(reference -> Stream.ofNullable(context.getService(reference)))
            .toList();
    return service(EventLoop.class)
        .call(
            () ->
                sources.stream()
                    .flatMap(source -> source.status().stream())
                    .filter(item -> item.kind().equals("link") && item.name().equals(link))
                    .flatMap(item -> item.problems().stream())
                    .toList());
  }

  Bundle bundle(String name) {
    return Stream.of(context.getBundles())
        .filter(bundle -> ("org.lanspan." + name).equals(bundle.getSymbolicName()))
        .findFirst()
        .orElseThrow();
  }

  /** Installs the bundle's jar again, and discards its old classes. */
  void update(String name) throws BundleException, InterruptedException {
    Bundle bundle = bundle(name);
    BundleWiring old = bundle.adapt(BundleWiring.class);
    bundle.update();
    FrameworkWiring framework = context.getBundle(0).adapt(FrameworkWiring.class);
    if (!framework.getRemovalPendingBundles().isEmpty()) {
      CountDownLatch refreshed = new CountDownLatch(1);
      framework.refreshBundles(null, event -> refreshed.countDown());
      assertThat(refreshed.await(FelixTestBase.PATIENCE.toSeconds(), SECONDS)).isTrue();
    }
    assertThat(old.isInUse()).as("the old classes are in use").isFalse();
    assertThat(bundle.getState()).isEqualTo(Bundle.ACTIVE);
  }

  void close() throws Exception {
    bundle("dns").stop();
    for (Configuration configuration : admin.listConfigurations(null)) {
      configuration.delete();
    }
    links.forEach(ServiceRegistration::unregister);
    eventually(() -> assertThat(linksWith(Querier.class)).isEmpty());
  }

  <T> T service(Class<T> type) {
    eventually(() -> assertThat(context.getServiceReference(type) != null).as("%s", type).isTrue());
    return context.getService(context.getServiceReference(type));
  }
}
