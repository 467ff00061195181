package org.lanspan.lab.admin;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.lanspan.api.net.Family;
import org.lanspan.lab.HomeNetwork;
import org.lanspan.lab.Host;
import org.lanspan.lab.Lab;
import org.lanspan.lab.LabTest;
import org.lanspan.lab.Lanspan;
import org.lanspan.lab.Link;
import org.lanspan.lab.Prerequisites;
import org.lanspan.lab.Wait;
import org.lanspan.lab.programs.Avahi;
import org.lanspan.lab.programs.Chromium;
import org.lanspan.lab.scripted.PushClient;
import org.lanspan.lab.scripted.ScriptedDevice;
import org.lanspan.lab.scripted.ServiceRecords;
import org.xbill.DNS.Type;

/** The status page in Chromium. It is opened once, so whatever appears later has come live. */
@LabTest
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class StatusPageIT {
  private static final String PAGE = "http://192.168.1.1:8053/";
  private static final String FILTER = "#filters [name=text]";
  private static final String NAMES = "#service-list .name";

  private static final String SITE =
      HomeNetwork.CONFIGURATION.replace(
              "config dns", "config dns\n  list listen_tls '192.168.1.1:8853'")
          + """
            list visible_to 'lan'

          config link 'guest'
            option interface 'guest'
            list visible_to 'guest'

          config srp

          config share 'casting'
            option from 'iot'
            list to 'lan'
            list to 'guest'
            list type '_googlecast._tcp'
          """;
  private static final String STATUS =
      """
      config status
        list listen '192.168.1.1:8053'
        list hostname 'gw.lan'
      """;

  private HomeNetwork home;
  private Host visitor;
  private Lanspan lanspan;
  private ScriptedDevice device;
  private Chromium browser;

  @BeforeAll
  void build(Lab lab) {
    home = HomeNetwork.in(lab);
    Link guest = lab.link("guest");
    home.gateway().join(guest, 1);
    visitor = guest.host("visitor", 10);
    Avahi.start(visitor).publish("Visitor Laptop", "_ssh._tcp", 22);
    Avahi.start(home.lan().host("nas", 30)).publish("Family Photos", "_smb._tcp", 445);
    Avahi.start(home.iot().host("laser", 20)).publish("Office Printer", "_ipp._tcp", 631);
    Avahi.start(home.iot().host("tv", 22)).publish("Living Room TV", "_googlecast._tcp", 8009);
    device = new ScriptedDevice(home.iot().host("gadget", 21), home.iot(), Family.IPV4);
    lanspan = new Lanspan(home.gateway()).start(SITE + STATUS);
    browser = new Chromium(home.client());
    browser.screen(1200, 800, false);
    browser.open(PAGE);
  }

  @Test
  @Order(1)
  void findsDevicesThatNobodyAskedForAndShowsWhoSeesThem() {
    awaitTexts(NAMES, "Visitor Laptop", "Living Room TV", "Office Printer", "Family Photos");
    awaitTexts("#health", "All is well");

    assertThat(browser.texts(".link h3")).containsExactly("guest", "iot", "lan");
    assertThat(browser.texts(".link").get(1)).contains("iot.home.arpa", "limit 20");
    assertThat(browser.texts(".grid tbody tr:nth-child(2) td"))
        .satisfiesExactly(
            guest -> assertThat(guest).isEqualTo("1 of 2 DNS 1 .local 1"),
            iot -> assertThat(iot).isEqualTo("Same link"),
            lan -> assertThat(lan).isEqualTo("2 of 2 DNS 2 .local 1"));
  }

  @Test
  @Order(2)
  void followsSubscribersRegistrationsDevicesAndTraffic() {
    Host.Result registered =
        new Lanspan(home.client())
            .command(
                "srp",
                "register",
                "--once",
                "--server=192.168.1.1:5300",
                "Desk Lamp",
                "_hap._tcp",
                "80");
    assertThat(registered.status()).as(registered.errors()).isZero();
    new PushClient(home.client(), "192.168.1.1").subscribe(1, "_ipp._tcp.iot.home.arpa", Type.PTR);
    device.send(
        new ServiceRecords("Porch\\032Light", "_hap._tcp", "porch", "169.254.7.7").announcement());

    Wait.eventually(
        () -> {
          assertThat(browser.texts("#activity-cards").get(0))
              .contains(
                  "sessions 1 DNS Push subscriptions 1", "Zone srp.home.arpa Hosts 1 Services 1");
          assertThat(browser.texts("#service-list article"))
              .anyMatch(text -> text.startsWith("Registered by SRP Desk Lamp"));
          assertThat(browser.texts(".service .trouble"))
              .containsExactly("Hidden: porch.local has only link-local addresses");
          assertThat(browser.texts(".link:nth-child(2) .peak")).isNotEmpty();
        });
  }

  @Test
  @Order(3)
  void filtersByTextAndByACellAndExplainsARow() {
    browser.type(FILTER, "PRINTER 192.168.2");
    awaitTexts(NAMES, "Office Printer");
    browser.click("button.cell[data-source=iot][data-viewer=guest]");
    awaitTexts(NAMES, "Living Room TV");

    browser.click(".service button");
    awaitTexts(".summary", "Living Room TV (_googlecast._tcp on iot) is visible to guest.");
    assertThat(browser.texts(".steps").get(0)).contains("share 'casting'", "192.168.2.22:8009");

    clearFilters();
    browser.type("#why-form [name=name]", "printer");
    browser.click("#why-form button");
    awaitTexts(
        ".summary", "Office Printer (_ipp._tcp on iot) is hidden from guest: no rule shows it.");
    photograph("page");
  }

  @Test
  @Order(4)
  void hostileNamesStayText() {
    clearFilters();
    List<String> plain =
        List.of(
            "<script>window.owned=1</script>",
            "\"'><img src=x onerror=window.owned=1>",
            "__proto__",
            "W".repeat(63));
    for (String name : plain) {
      String label = escaped(name);
      device.send(
          new ServiceRecords(label, "_" + escaped("<i>") + "._tcp", label, "192.168.2.21")
              .announcement());
    }
    String reversing = "a\\226\\128\\174b\\013\\010\\255";
    device.send(new ServiceRecords(reversing, "_x._tcp", "x", "192.168.2.21").announcement());
    home.dig().ask("_" + escaped("<i>") + "._tcp.guest.home.arpa", "PTR");

    Wait.eventually(() -> assertThat(browser.texts(NAMES)).containsAll(plain).contains(reversing));
    browser.click("#everything summary");
    browser.type(FILTER, "onerror");
    browser.click(".service button");
    Wait.eventually(
        () ->
            assertThat(browser.texts(".summary"))
                .singleElement()
                .asString()
                .startsWith(plain.get(1) + " (_<i>"));
    clearFilters();
    photograph("hostile");

    assertThat(browser.evaluate("'owned' in window").getAsBoolean()).isFalse();
    assertThat(browser.texts("main :is(script, img, i)")).isEmpty();
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  @Order(5)
  void policyForbidsMarkupAndNothingComesFromElsewhere() {
    String attempt = "try { grid.innerHTML = '<i>'; 'taken' } catch (error) { error.name }";
    String loaded = "performance.getEntriesByType('resource').map(it => it.name)";

    assertThat(browser.evaluate(attempt).getAsString()).isEqualTo("TypeError");
    assertThat(browser.evaluate(loaded).getAsJsonArray())
        .isNotEmpty()
        .allMatch(url -> url.getAsString().startsWith(PAGE));
  }

  @Test
  @Order(6)
  void onlyItsOwnSubnetAndItsOwnNamesAreServed() {
    assertThat(statusOf(home.client(), "gw.lan:8053")).isEqualTo("200");
    assertThat(statusOf(home.client(), "rebound.example:8053")).isEqualTo("421");
    assertThat(statusOf(visitor, "192.168.1.1:8053")).isEqualTo("403");
  }

  @Test
  @Order(7)
  void prometheusReadsTheMetrics(Lab lab) {
    Path text = lab.write("metrics", home.client().run("curl", "-sSf", PAGE + "metrics"));
    String parse =
        """
        import sys
        from prometheus_client.parser import text_fd_to_metric_families as read
        for family in read(open(sys.argv[1])):
            for sample in family.samples:
                print(family.type, sample.name, sample.labels.get("name"), int(sample.value))
        """;

    assertThat(home.client().run(Prerequisites.PYTHON, "-c", parse, text.toString()))
        .contains("gauge lanspan_link_up iot 1", "gauge lanspan_link_rate_limit iot 20")
        .containsPattern("counter lanspan_link_packets_in_total iot [1-9]");
  }

  @Test
  @Order(8)
  void goesWithItsSectionAndTheOpenPageRecoversToShowAProblem(Lab lab) {
    lanspan.configure(SITE);
    lanspan.command("reload");
    awaitTexts("#health", "No contact");
    assertThat(home.gateway().run("ss", "-Hltn")).doesNotContain(":8053");

    Path certificate =
        lab.write("relay.crt", lanspan.command("identity", "--certificate").output());
    String noRelayThere =
        """
          config link 'attic'
            option relay '192.168.1.30:1917'
            option relay_certificate '%s'
            option id '1'
          """;
    lanspan.configure(SITE + STATUS + noRelayThere.formatted(certificate));
    lanspan.command("reload");
    Wait.eventually(
        () -> {
          assertThat(browser.texts("#offline")).containsExactly("");
          assertThat(browser.texts(".link").get(0)).startsWith("attic Down");
          assertThat(browser.texts("#problems").get(0)).contains("link attic");
          assertThat(browser.texts("#activity-cards").get(0))
              .contains("Relays 192.168.1.30:1917 down");
        });
    photograph("problem");
  }

  private void clearFilters() {
    browser.evaluate("filters.reset(), filters.dispatchEvent(new Event('input'))");
  }

  private void photograph(String name) {
    for (boolean dark : List.of(true, false)) {
      for (int width : List.of(360, 1200)) {
        browser.screen(width, 800, dark);
        assertThat(browser.evaluate("document.documentElement.scrollWidth").getAsInt())
            .as("the width of the page")
            .isEqualTo(width);
        browser.screenshot(name + "-" + width + (dark ? "-dark" : "-light"));
      }
    }
  }

  private void awaitTexts(String selector, String... texts) {
    Wait.eventually(() -> assertThat(browser.texts(selector)).containsExactly(texts));
  }

  private static String statusOf(Host client, String host) {
    return client.run("curl", "-sS", "-o/dev/null", "-w%{http_code}", "-HHost: " + host, PAGE);
  }

  private static String escaped(String label) {
    return label.chars().mapToObj("\\%03d"::formatted).collect(Collectors.joining());
  }
}
