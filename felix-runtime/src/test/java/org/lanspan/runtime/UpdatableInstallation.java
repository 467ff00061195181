package org.lanspan.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.lanspan.api.net.Addresses;
import org.lanspan.control.socket.ControlClient;
import org.lanspan.control.socket.ControlRequest;
import org.lanspan.runtime.Installation.Run;
import org.lanspan.testkit.jar.BundleSigner;
import org.lanspan.testkit.jar.JarBuilder;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.SimpleResolver;
import org.xbill.DNS.Type;

/** An installation on loopback that trusts a vendor. */
final class UpdatableInstallation implements AutoCloseable {
  final Installation here;
  final Path orders;
  final Path state;

  private final BundleSigner vendor;
  private final String endpoint = Installation.freeEndpoint();

  UpdatableInstallation(Path folder, BundleSigner vendor) throws Exception {
    this.vendor = vendor;
    here = new Installation(folder);
    orders = Files.writeString(folder.resolve("orders"), "");
    state = folder.resolve("state");
    configure(30);
  }

  void configure(int timeout) throws IOException {
    here.write(
        "conf",
        """
        config dns
          list listen '%s'
        config link 'a'
          option interface 'lo'
        config update
          list trust '%s'
          option timeout '%d'
        """
            .formatted(endpoint, vendor.certificate(), timeout));
  }

  Run launch() throws IOException {
    return here.lanspan("run", "-c", "conf", "--feature", "proxy");
  }

  Run start() throws IOException {
    return launch().awaitOut("lanspan: ready");
  }

  /** A shipped bundle under another version. */
  JarBuilder draft(String bundle, String version) throws IOException {
    return JarBuilder.of(here.bundle(bundle)).version(version);
  }

  Run update(JarBuilder... drafts) throws IOException {
    List<String> words = new ArrayList<>(List.of("bundle", "update"));
    for (JarBuilder draft : drafts) {
      words.add(vendor.sign(draft).toString());
    }
    return here.lanspan(words.toArray(String[]::new));
  }

  /** The output of a command, without the time that starting the command line takes. */
  String ask(String command, String... arguments) {
    List<String> lines = new ArrayList<>();
    new ControlClient(state)
        .send(new ControlRequest(command, List.of(arguments), Map.of()), lines::add, lines::add);
    return String.join("\n", lines).replaceAll(" +", " ");
  }

  void assertServesTheShippedBundles() throws IOException {
    assertThat(ask("bundle list")).contains("proxy").doesNotContain(" update", "stopped");
    assertServes();
  }

  void assertServes() throws IOException {
    SimpleResolver resolver = new SimpleResolver(Addresses.parseEndpoint(endpoint));
    resolver.setTimeout(Duration.ofSeconds(30));
    Name zones = Name.fromConstantString("b._dns-sd._udp.home.arpa.");
    Message reply = resolver.send(Message.newQuery(Record.newRecord(zones, Type.PTR, DClass.IN)));
    assertThat(reply.getSection(Section.ANSWER))
        .map(Record::rdataToString)
        .containsExactly("a.home.arpa.");
  }

  @Override
  public void close() {
    here.close();
  }
}
