package org.lanspan.lab.admin;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.lanspan.api.net.Family;
import org.lanspan.control.socket.ControlClient;
import org.lanspan.control.socket.ControlRequest;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Host;
import org.lanspan.lab.Lab;
import org.lanspan.lab.LabTest;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.Link;
import org.lanspan.lab.Wait;
import org.lanspan.lab.programs.Avahi;
import org.lanspan.lab.programs.Dig;
import org.lanspan.lab.scripted.MdnsResponseBuilder;
import org.lanspan.lab.scripted.ScriptedDevice;
import org.lanspan.lab.scripted.ServiceRecords;

/** What {@code lanspan why} says, beside what the client really gets. */
@LabTest
class WhyIT {
  private static final String RULES =
      """
        list visible_to 'iot'

      config share 'printing'
        option from 'iot'
        list to 'lan'
        list name 'Lobby*'

      config link 'attic'
        option interface 'attic'
      """;

  private HomeNetwork home;
  private Lanspan lanspan;

  @BeforeAll
  void build(Lab lab) {
    home = HomeNetwork.in(lab);
    home.gateway().join(lab.link("attic"), 1);
    Avahi avahi = Avahi.start(home.iot().host("laser", 20));
    avahi.publish("Lobby Laser", "_ipp._tcp", 631);
    avahi.publish("Payroll", "_ipp._tcp", 632);
    lanspan = new Lanspan(home.gateway()).start(HomeNetwork.CONFIGURATION + RULES);
  }

  @Test
  void visibleServiceComesWithItsRuleAndWhatTheFirewallMustAllow() {
    Wait.eventually(
        () ->
            assertThat(why("lobby", "--from=192.168.1.10"))
                .startsWith("Lobby Laser (_ipp._tcp on iot) is visible to 192.168.1.10 on lan")
                .containsPattern("Unicast DNS +yes +share 'printing' shows it to lan")
                .containsPattern("\\.local +yes +share 'printing' shows it to lan")
                .contains("allow TCP from 192.168.1.10 to 192.168.2.20:631"));
    assertThat(home.dig().lookup("Lobby\\032Laser._ipp._tcp.iot.home.arpa", "SRV")).hasSize(1);
  }

  @Test
  void hiddenServiceComesWithTheRuleThatHidesIt() {
    Wait.eventually(
        () ->
            assertThat(why("Payroll", "--from=lan", "--json"))
                .contains("\"visible\":false", "\"cause\":\"hidden_by_rule\"")
                .contains("visible_to only iot, and share 'printing' has only the names 'Lobby*'"));
    assertThat(home.dig().lookup("_ipp._tcp.iot.home.arpa", "PTR"))
        .noneMatch(name -> name.startsWith("Payroll"));
  }

  @Test
  void hostWithOnlyALinkLocalAddressIsNamed() {
    new ScriptedDevice(home.iot().host("plug", 21), home.iot(), Family.IPV4)
        .send(new ServiceRecords("LobbyPlug", "_hap._tcp", "plug", "169.254.7.7").announcement());

    assertThat(why("plug", "--from=192.168.1.10"))
        .contains("is hidden from", "plug.local has only link-local addresses: 169.254.7.7");
  }

  @Test
  void loopbackIsAResolverThatNamesNobody() {
    Wait.eventually(
        () ->
            assertThat(why("Lobby Laser", "--from=127.0.0.1"))
                .contains("is hidden from", "127.0.0.1 counts as a resolver"));
  }

  @Test
  void shareIsNotTakenForASectionThatNoBundleReads() {
    assertThat(lanspan.status().json()).contains("printing").doesNotContain("has no effect");
  }

  @Test
  void unknownNamePointsToTheSilentLink() {
    assertThat(why("Toaster", "--from=192.168.1.10"))
        .startsWith("Nothing called 'Toaster' was heard, and attic is silent.")
        .containsPattern("Link iot +yes +answers");
  }

  @Test
  void strangerIsNotServedAndAMistakeIsWrongUsage() {
    assertThat(why("Lobby Laser", "--from=203.0.113.9")).contains("that client is not served");

    Host.Result mistake = lanspan.command("why", "Lobby", "--from=phone");
    assertThat(mistake.status()).isEqualTo(2);
    assertThat(mistake.errors()).contains("neither an IP address nor a link (attic, iot, lan)");
  }

  /** In a gateway of its own, whose cache the crowd fills. */
  @Test
  void aCrowdOfCommandsAboutACrowdedLinkStaysWithinTheHeap(Lab lab) throws Exception {
    Host other = lab.host("other");
    Link hall = lab.link("hall");
    other.join(hall, 1);
    Lanspan crowded =
        new Lanspan(other)
            .start("config link 'hall'\n option interface 'hall'\n option cache_kb 4096\n");
    ScriptedDevice crowd = new ScriptedDevice(hall.host("crowd", 20), hall, Family.IPV4);
    for (int packet = 0; packet < 2000; packet++) {
      MdnsResponseBuilder response = new MdnsResponseBuilder();
      for (int n = 25 * packet; n < 25 * (packet + 1); n++) {
        response.shared(
            "_t%d._tcp.local. 4500 PTR n%d._t%d._tcp.local.".formatted(n % 10, n, n % 10));
      }
      crowd.send(response.toWire(), Duration.ofMillis(packet));
    }
    Wait.eventually(
        () ->
            assertThat(crowded.status().item("link", "hall").gauge("cached_records"))
                .isGreaterThan(7000));

    Set<String> said = ConcurrentHashMap.newKeySet();
    ControlRequest browse = new ControlRequest("browse", List.of(), Map.of());
    ControlRequest why = new ControlRequest("why", List.of("n"), Map.of("--from", List.of("hall")));
    ExecutorService clients = Executors.newCachedThreadPool();
    List<Callable<Integer>> calls = new ArrayList<>();
    for (int n = 0; n < 160; n++) {
      ControlRequest request = n % 2 == 0 ? browse : why;
      calls.add(() -> new ControlClient(crowded.state()).send(request, line -> {}, said::add));
    }
    clients.invokeAll(calls);
    clients.shutdown();

    assertThat(said)
        .contains(
            "lanspan: 16 commands are under way; try again",
            "lanspan: link hall has too many services to list; name a type");
    assertThat(new Dig(other, "127.0.0.1", Lanspan.PORT).isAnswered("hall.home.arpa", "SOA"))
        .isTrue();
    assertThat(crowded.status().item("server", "control").counter("connections_rejected"))
        .isPositive();
  }

  private String why(String... arguments) {
    Host.Result result = lanspan.command("why", arguments);
    assertThat(result.status()).as(result.errors()).isZero();
    return result.output();
  }
}
