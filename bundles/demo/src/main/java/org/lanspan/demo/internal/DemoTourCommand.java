package org.lanspan.demo.internal;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.api.control.Invocation;
import org.lanspan.api.control.Table;
import org.lanspan.api.net.Addresses;
import org.lanspan.demo.internal.UnicastClient.Found;
import org.lanspan.wire.Names;
import org.lanspan.wire.SafeText;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.xbill.DNS.Name;

/**
 * Starts the sample devices for {@code lanspan demo}, finds them by unicast DNS and prints them.
 * Its argument is the DNS server's address and port.
 */
@Component(immediate = true)
public final class DemoTourCommand implements ControlCommand {
  private static final String DOMAIN = "home.arpa";
  private static final int TIMEOUT_SECONDS = 45;
  private static final int RETRY_MILLIS = 250;

  private final SampleDevices devices = new SampleDevices(SampleDevices.ALL);
  private final ControlCommand watch;

  @Activate
  public DemoTourCommand(
      @Reference(target = "(component.name=*.WatchCommand)") ControlCommand watch) {
    this.watch = watch;
  }

  @Deactivate
  void deactivate() {
    devices.close();
  }

  @Override
  public String name() {
    return "demo";
  }

  @Override
  public int run(Invocation out) throws InterruptedException {
    InetSocketAddress server = Addresses.parseEndpoint(out.arguments().get(0));
    String address = Addresses.text(server);
    int count = SampleDevices.ALL.size();
    try {
      out.print("");
      out.print(
          "1. Starting " + count + " sample devices on loopback. They speak only Multicast DNS,");
      out.print("   and take a few seconds to claim their names.");
      devices.start();
      out.print("2. Asking " + address + " by unicast DNS, as a client on another VLAN would.");
      List<Found> found = discover(new UnicastClient(server));
      if (found.size() < count) {
        String hint = "does a firewall drop multicast on loopback?";
        out.error("lanspan: found " + found.size() + " of " + count + " devices; " + hint);
        return FAILED;
      }
      show(found, out);
      out.print("");
      out.print("3. Subscribing by DNS Push, over TLS, to " + PushDemonstration.BROWSE_NAME + ".");
      new PushDemonstration(address).show(watch, out);
      suggest(server, found.get(0), out);
      return DONE;
    } catch (IOException e) {
      out.error("lanspan: the demo failed: " + e.getMessage());
      return FAILED;
    }
  }

  private static List<Found> discover(UnicastClient client)
      throws IOException, InterruptedException {
    long deadline = System.nanoTime() + SECONDS.toNanos(TIMEOUT_SECONDS);
    while (true) {
      List<Found> found = new ArrayList<>();
      for (Name zone : client.browseDomains(DOMAIN)) {
        for (SampleDevices.Device device : SampleDevices.ALL) {
          found.addAll(client.services(device.type(), zone));
        }
      }

      if (found.size() >= SampleDevices.ALL.size() || System.nanoTime() - deadline > 0) {
        return found;
      }
      Thread.sleep(RETRY_MILLIS);
    }
  }

  private static void show(List<Found> found, Invocation out) {
    Table table = new Table().row("DEVICE", "SERVICE", "HOST", "ADDRESS");
    for (Found service : found) {
      table.row(
          SafeText.of(Names.label(service.instance(), 0)),
          Names.text(new Name(service.instance(), 1)),
          Names.text(service.host()),
          Addresses.text(service.endpoint()));
    }
    out.print("");
    table.lines().forEach(line -> out.print("  " + line));
  }

  private static void suggest(InetSocketAddress server, Found example, Invocation out) {
    String dig =
        "  dig @" + Addresses.text(server.getAddress()) + " -p " + server.getPort() + " +short ";
    Name instance = example.instance();
    out.print("");
    out.print("While the demo runs, try these in another terminal:");
    out.print("");
    out.print(dig + "_services._dns-sd._udp." + Names.text(new Name(instance, 3)) + " PTR");
    out.print(dig + Names.text(new Name(instance, 1)) + " PTR");
    out.print(dig + "'" + Names.text(instance).replace("'", "\\039") + "' SRV");
    out.print(dig + Names.text(example.host()) + " A");
  }
}
