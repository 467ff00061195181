package org.lanspan.demo.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.jmdns.JmDNS;
import javax.jmdns.ServiceInfo;
import org.lanspan.api.net.Addresses;
import org.slf4j.LoggerFactory;

/** Devices on loopback that speak only Multicast DNS, each through a JmDNS of its own. */
final class SampleDevices implements AutoCloseable {
  record Device(String name, String type, String host, int port, Map<String, String> txt) {}

  static final List<Device> ALL =
      List.of(
          new Device("Office Printer", "_ipp._tcp", "laser", 631, Map.of("ty", "Laser 400 Duplex")),
          new Device("Café Speaker", "_raop._tcp", "speaker", 7000, Map.of("am", "Shelf One")),
          new Device(
              "Living Room TV", "_googlecast._tcp", "tv", 8009, Map.of("md", "Wide Screen 55")),
          new Device("Porch Light", "_hap._tcp", "porch", 8080, Map.of("md", "Dimmer 2")));

  private final List<Device> devices;
  private final List<JmDNS> responders = new ArrayList<>();

  SampleDevices(List<Device> devices) {
    this.devices = devices;
  }

  /** Starts them, unless they run already. They answer once they have probed for their names. */
  synchronized void start() throws IOException {
    for (Device device : devices.subList(responders.size(), devices.size())) {
      JmDNS responder = JmDNS.create(Addresses.parse("127.0.0.1"), device.host());
      responders.add(responder);
      responder.registerService(
          ServiceInfo.create(
              device.type() + ".local.", device.name(), device.port(), 0, 0, device.txt()));
    }
  }

  /** JmDNS takes seconds over its goodbyes, and nothing needs to wait for them. */
  @Override
  public synchronized void close() {
    for (JmDNS responder : responders) {
      Thread goodbye = new Thread(() -> close(responder), "lanspan-demo-goodbye");
      goodbye.setDaemon(true);
      goodbye.start();
    }
    responders.clear();
  }

  private static void close(JmDNS responder) {
    try {
      responder.close();
    } catch (IOException e) {
      LoggerFactory.getLogger(SampleDevices.class).warn("a sample device did not stop", e);
    }
  }
}
