package org.lanspan.lab.scripted;

import java.util.List;
import java.util.stream.Stream;
import org.lanspan.lab.Host;
import org.lanspan.lab.Prerequisites;
import org.lanspan.lab.Program;

/** A DNS Push session from an independent client, which does not check the certificate. */
public final class PushClient implements AutoCloseable {
  public static final int PORT = 8853;

  private final Program script;

  public PushClient(Host host, String server) {
    script = host.start("push", command(host, server, List.of("follow"))).awaitLog("connected");
  }

  public static String[] command(Host host, String server, List<String> mode) {
    String path = host.lab().resource("push_client.py").toString();
    List<String> start = List.of(Prerequisites.PYTHON, "-IS", path, server, Integer.toString(PORT));
    return Stream.concat(start.stream(), mode.stream()).toArray(String[]::new);
  }

  /** Subscribes, and waits until the server has accepted. */
  public PushClient subscribe(int id, String name, int type) {
    return tell("subscribe " + id + " " + name + " " + type).await("response " + id + " rcode=0");
  }

  /** Gives it one of the commands of push_client.py. */
  public PushClient tell(String command) {
    script.writeLine(command);
    return this;
  }

  /** Waits until it has printed the text. */
  public PushClient await(String text) {
    script.awaitLog(text);
    return this;
  }

  /** The changes that it has been pushed, a line each. */
  public List<String> changes() {
    return script.log().lines().filter(line -> line.matches("(add|remove).*")).toList();
  }

  @Override
  public void close() {
    script.close();
  }
}
