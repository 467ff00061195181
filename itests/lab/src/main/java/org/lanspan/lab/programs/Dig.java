package org.lanspan.lab.programs;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lanspan.lab.Host;

/** BIND's dig on a host, aimed at one server. It asks once, and does not retransmit. */
public record Dig(Host host, String server, int port) {
  /** Takes dig's own arguments, such as a name, a type and {@code +tcp}. */
  public Reply ask(String... arguments) {
    return new Reply(host.run(command(arguments)));
  }

  /** The data of the answer section, as {@code dig +short} gives it. */
  public List<String> lookup(String name, String type) {
    return ask(name, type).data();
  }

  /** Whether anything listens there yet. */
  public boolean isAnswered(String name, String type) {
    return host.attempt(command(name, type, "+timeout=1")).status() == 0;
  }

  private String[] command(String... arguments) {
    List<String> command =
        new ArrayList<>(
            List.of("dig", "-r", "@" + server, "-p" + port, "+tries=1", "+timeout=15", "+noidnin"));
    command.addAll(List.of("+noidnout", "+nocookie"));
    command.addAll(List.of(arguments));
    return command.toArray(String[]::new);
  }

  /** A record as dig prints it. */
  public record Line(String name, long ttl, String type, String data) {
    /** Without the TTL, which depends on when it was asked. */
    public String text() {
      return name + " " + type + " " + data;
    }
  }

  /** What dig printed. */
  public record Reply(String output) {
    /** Such as {@code NOERROR}. */
    public String status() {
      return find("status: (\\w+)");
    }

    public List<String> flags() {
      return List.of(find(";; flags:([a-z ]*);").trim().split(" ", -1));
    }

    public Duration took() {
      return Duration.ofMillis(Long.parseLong(find("Query time: (\\d+) msec")));
    }

    public int size() {
      return Integer.parseInt(find("MSG SIZE +rcvd: (\\d+)"));
    }

    public String questionName() {
      return find("QUESTION SECTION:\n;(\\S+)");
    }

    public List<Line> answers() {
      return section("ANSWER");
    }

    public List<Line> authority() {
      return section("AUTHORITY");
    }

    public List<Line> additionals() {
      return section("ADDITIONAL");
    }

    public List<String> data() {
      return answers().stream().map(Line::data).toList();
    }

    /** NOERROR with no answer and the zone's SOA (RFC 2308 §2.2). */
    public boolean isNoData() {
      return status().equals("NOERROR")
          && answers().isEmpty()
          && authority().stream().anyMatch(line -> line.type().equals("SOA"));
    }

    private List<Line> section(String title) {
      return output
          .lines()
          .dropWhile(line -> !line.equals(";; " + title + " SECTION:"))
          .skip(1)
          .takeWhile(line -> !line.isEmpty())
          .map(line -> line.split("\\s+", 5))
          .map(words -> new Line(words[0], Long.parseLong(words[1]), words[3], words[4]))
          .toList();
    }

    private String find(String pattern) {
      Matcher matcher = Pattern.compile(pattern).matcher(output);
      if (!matcher.find()) {
        throw new IllegalStateException("dig did not print " + pattern + ":\n" + output);
      }
      return matcher.group(1);
    }
  }
}
