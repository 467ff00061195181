package org.lanspan.runtime;

import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.lanspan.api.control.Table;
import org.lanspan.api.net.Addresses;

/** Lists this machine's network interfaces for an operator who has configured no link. */
final class InterfaceHint {
  private InterfaceHint() {}

  static void print() {
    Table table = new Table();
    List<String> usable = new ArrayList<>();
    try {
      List<NetworkInterface> interfaces = Collections.list(NetworkInterface.getNetworkInterfaces());
      interfaces.sort(Comparator.comparingInt(NetworkInterface::getIndex));
      for (NetworkInterface each : interfaces) {
        List<String> addresses = each.inetAddresses().map(Addresses::text).sorted().toList();
        table.row("  " + each.getName(), each.isUp() ? "up" : "down", String.join(" ", addresses));
        if (each.isUp() && !each.isLoopback() && each.supportsMulticast()) {
          usable.add(each.getName());
        }
      }
    } catch (SocketException e) {
      table.row("  none: " + e.getMessage());
    }
    String example = usable.isEmpty() ? "IFACE" : usable.get(0);
    System.err.println("lanspan: no link is configured. The interfaces here are:");
    table.lines().forEach(System.err::println);
    System.err.println("Serve one with: " + Main.asTyped() + " run --link " + example);
  }
}
