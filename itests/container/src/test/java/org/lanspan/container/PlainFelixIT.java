package org.lanspan.container;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lanspan.container.FelixTestBase.eventually;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import javax.jmdns.JmDNS;
import javax.jmdns.ServiceInfo;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathFactory;
import org.apache.felix.framework.FrameworkFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.lanspan.testkit.SrpDevice;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.launch.Framework;
import org.osgi.framework.wiring.FrameworkWiring;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.w3c.dom.Node;
import org.w3c.dom.NodeList;
import org.xbill.DNS.Type;

/** A vendor's own Felix, with no launcher, file or command: as docs/embedding.md has it. */
class PlainFelixIT {
  private static final Path HOME = Path.of(System.getProperty("lanspan.bundles")).getParent();
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final Set<String> LEFT_OUT =
      Set.of(
          "org.lanspan.config",
          "org.lanspan.control",
          "org.lanspan.diagnosis",
          "org.lanspan.update",
          "org.lanspan.hncp");

  private Framework felix;

  @BeforeEach
  void startFelix(@TempDir Path storage) throws Exception {
    felix =
        new FrameworkFactory()
            .newFramework(
                Map.of(
                    Constants.FRAMEWORK_STORAGE,
                    storage.toString(),
                    Constants.FRAMEWORK_SYSTEMPACKAGES_EXTRA,
                    // The last is only so that this test can call Config Admin.
                    "org.slf4j;version=2.0.20,org.slf4j;version=1.7.36,"
                        + "org.osgi.service.cm;version=1.6.1",
                    "felix.bootdelegation.implicit",
                    "false",
                    "felix.service.urlhandlers",
                    "false"));
    felix.start();
  }

  @AfterEach
  void stopFelix() throws Exception {
    felix.stop();
    felix.waitForStop(FelixTestBase.PATIENCE.toMillis());
  }

  static List<String> features() throws IOException {
    try (Stream<Path> files = Files.list(HOME.resolve("features"))) {
      return files.map(file -> file.getFileName().toString().replace(".bndrun", "")).toList();
    }
  }

  @ParameterizedTest
  @MethodSource("features")
  void aFeaturesIndexNamesAllThatItNeeds(String feature) throws Exception {
    List<Bundle> bundles = installFromIndex(feature);

    assertThat(felix.adapt(FrameworkWiring.class).resolveBundles(bundles)).isTrue();
    assertThat(bundles).map(Bundle::getSymbolicName).contains("org.lanspan.link");
  }

  @Test
  void configAdminAloneDrivesTheGateway() throws Exception {
    List<Bundle> bundles = new ArrayList<>(installFromIndex("gateway"));
    for (Bundle bundle : List.copyOf(bundles)) {
      if (LEFT_OUT.contains(bundle.getSymbolicName())) {
        bundle.uninstall();
        bundles.remove(bundle);
      } else if (!bundle.getSymbolicName().startsWith("org.lanspan.")) {
        bundle.start();
      }
    }
    BundleContext context = felix.getBundleContext();
    ConfigurationAdmin admin =
        context.getService(context.getServiceReference(ConfigurationAdmin.class));
    LoopbackDnsClient client = LoopbackDnsClient.ofFreePort();
    set(admin.getConfiguration("org.lanspan.dns", "?"), Map.of("listen", client.endpoint()));
    for (Bundle bundle : bundles) {
      bundle.start();
    }

    Configuration link = admin.getFactoryConfiguration("org.lanspan.link", "den", "?");
    set(link, Map.of("interface", NetworkInterface.getByInetAddress(LOOPBACK).getName()));
    String instance = "plain-" + client.port();
    try (JmDNS device = JmDNS.create(LOOPBACK, instance)) {
      device.registerService(ServiceInfo.create("_vendor._tcp.local.", instance, 631, "a=1"));
      eventually(
          () ->
              assertThat(client.lookup("_vendor._tcp.den.home.arpa.", Type.PTR))
                  .contains(instance + "._vendor._tcp.den.home.arpa."));
    }

    set(
        admin.getConfiguration("org.lanspan.srp", "?"),
        Map.of("allow_udp", new String[] {"127.0.0.0/8"}));
    byte[] update = new SrpDevice("lamp").update("192.168.1.10").signed();
    try (DatagramSocket lamp = new DatagramSocket(0, LOOPBACK)) {
      eventually(
          () -> {
            lamp.send(new DatagramPacket(update, update.length, LOOPBACK, client.port()));
            assertThat(client.addresses("lamp.srp.home.arpa.")).containsExactly("192.168.1.10");
          });
    }

    link.delete();
    eventually(
        () ->
            assertThat(client.lookup("b._dns-sd._udp.home.arpa.", Type.PTR))
                .containsExactly("srp.home.arpa."));
  }

  private static void set(Configuration configuration, Map<String, Object> options)
      throws IOException {
    configuration.update(FrameworkUtil.asDictionary(options));
  }

  private List<Bundle> installFromIndex(String feature) throws Exception {
    Path index = HOME.resolve("repository/" + feature + ".xml");
    NodeList contents =
        (NodeList)
            XPathFactory.newInstance()
                .newXPath()
                .evaluate(
                    "//capability[@namespace='osgi.content']",
                    DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(index.toFile()),
                    XPathConstants.NODESET);
    List<Bundle> bundles = new ArrayList<>();
    for (int i = 0; i < contents.getLength(); i++) {
      Path jar = Path.of(index.toUri().resolve(attribute(contents.item(i), "url")));
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(jar));
      assertThat(attribute(contents.item(i), "osgi.content"))
          .isEqualToIgnoringCase(HexFormat.of().formatHex(digest));
      bundles.add(felix.getBundleContext().installBundle(jar.toUri().toString()));
    }
    return bundles;
  }

  private static String attribute(Node capability, String name) throws Exception {
    return XPathFactory.newInstance()
        .newXPath()
        .evaluate("attribute[@name='" + name + "']/@value", capability);
  }
}
