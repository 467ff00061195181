package org.lanspan.lab.programs;

import java.nio.file.Path;
import org.lanspan.lab.Host;
import org.lanspan.lab.Program;
import org.lanspan.lab.Wait;

/**
 * A real CUPS scheduler on a host that has avahi. Its settings and jobs stay in the host's /run.
 */
public final class Cups {
  private static final String FILES =
      """
      ServerRoot /run/cups/etc
      StateDir /run/cups
      CacheDir /run/cups/cache
      RequestRoot /run/cups/spool
      TempDir /run/cups/spool/tmp
      Printcap /run/cups/printcap
      AccessLog stderr
      ErrorLog stderr
      PageLog stderr
      """;

  private static final String SETTINGS =
      """
      Listen /run/cups/cups.sock
      LogLevel info
      Browsing No
      <Policy default>
        <Limit All>
          Order deny,allow
        </Limit>
      </Policy>
      """;

  private final Host host;
  private final Program scheduler;

  public Cups(Host host) {
    this.host = host;
    FetchedPrograms.useNssMdns(host);
    host.run("mkdir", "-p", "/run/cups/etc", "/run/cups/cache", "/run/cups/spool/tmp");
    host.run("cp", host.lab().write("cupsd.conf", SETTINGS).toString(), "/run/cups/etc/cupsd.conf");
    String files = host.lab().write("cups-files.conf", FILES).toString();
    scheduler = host.start("cupsd", "cupsd", "-f", "-c", "/run/cups/etc/cupsd.conf", "-s", files);
    Wait.until(
        "cupsd answers",
        () -> host.attempt("lpstat", "-r").output().contains("scheduler is running"));
  }

  /** Starts CUPS's IPP Everywhere printer on a host that has avahi. It keeps its jobs there. */
  public static Program printer(Host host, String name, Path jobs) {
    host.run("mkdir", jobs.toString());
    String command =
        "ippeveprinter -v -p 8631 -f application/pdf,image/pwg-raster -c /bin/true -k -K %1$s -d %1$s %2$s";
    return host.start("printer", command.formatted(jobs, name).split(" ", -1));
  }

  /** Adds a driverless queue, and waits until CUPS has asked the printer what it can do. */
  public void addQueue(String name, String uri) {
    host.run("lpadmin", "-p", name, "-E", "-m", "everywhere", "-v", uri);
    scheduler.awaitLog("Printer \"" + name + "\" is now available");
  }
}
