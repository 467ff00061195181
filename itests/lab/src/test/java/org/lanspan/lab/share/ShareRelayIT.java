package org.lanspan.lab.share;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Lab;
import org.lanspan.lab.LabTest;
import org.lanspan.lab.Program;
import org.lanspan.lab.RemoteSite;
import org.lanspan.lab.programs.Avahi;

/** Sharing with a link behind a relay. */
@LabTest
class ShareRelayIT {
  @Test
  void servicesAreSharedFromAndToARelayedLink(Lab lab) {
    RemoteSite site = RemoteSite.in(lab);
    Avahi upstairs = Avahi.start(site.attic().host("laser", 20));
    Avahi downstairs = Avahi.start(site.home().client());
    Program printer = upstairs.publish("Attic", "_ipp._tcp", 631);
    site.startRelay(site.relayConfiguration());
    site.proxy()
        .start(
            HomeNetwork.CONFIGURATION
                + site.relayedLink("attic", 3)
                + """
                config share 'down'
                  option from 'attic'
                  list to 'lan'
                config share 'up'
                  option from 'lan'
                  list to 'attic'
                """);

    Program printers = downstairs.browse("--resolve", "_ipp._tcp");
    printers.awaitLog(";Attic;_ipp._tcp;local;laser.local;192.168.5.20;631;");
    Program speakers = upstairs.browse("--resolve", "_raop._tcp");
    Program speaker = downstairs.publish("Kitchen", "_raop._tcp", 7000);
    speakers.awaitLog(";Kitchen;_raop._tcp;local;client.local;192.168.1.10;7000;");

    printer.stop();
    speaker.stop();
    printers.awaitLog("-;lan;IPv4;Attic;");
    speakers.awaitLog("-;attic;IPv4;Kitchen;");
    assertThat(upstairs.daemon().log() + downstairs.daemon().log())
        .doesNotContainIgnoringCase("conflict");
  }
}
