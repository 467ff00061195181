package org.lanspan.lab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.BufferedReader;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A process that the lab started. */
public final class Program implements AutoCloseable {
  /**
   * The kernel kills each child when the thread that started it ends, so nothing outlives even a
   * killed JVM. This thread lasts as long as the JVM.
   */
  private static final ExecutorService PARENT =
      Executors.newSingleThreadExecutor(
          task -> {
            Thread thread = new Thread(task, "lab-parent");
            thread.setDaemon(true);
            return thread;
          });

  private final List<String> command;
  private final Path log;
  private final Process process;

  /** Standard error goes to the log, and standard output where it is told. */
  Program(List<String> command, Redirect output, Path log) {
    this.command = command;
    this.log = log;
    List<String> mortal = new ArrayList<>(List.of("setpriv", "--pdeathsig", "KILL"));
    mortal.addAll(command);
    ProcessBuilder builder =
        new ProcessBuilder(mortal)
            .redirectOutput(output)
            .redirectError(Redirect.appendTo(log.toFile()));
    builder.environment().clear();
    builder.environment().put("PATH", Prerequisites.PATH);
    builder.environment().put("LC_ALL", "C.UTF-8");
    process = Unchecked.get(() -> PARENT.submit(builder::start).get());
  }

  public long pid() {
    return process.pid();
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  /** What it has printed so far. */
  public String log() {
    return new String(Unchecked.get(() -> Files.readAllBytes(log)), UTF_8);
  }

  /** Waits until it has printed the text, and fails with its output if it ends first. */
  public Program awaitLog(String text) {
    try {
      Wait.until(text, () -> !isAlive() || log().contains(text));
    } catch (RuntimeException e) {
      throw new IllegalStateException(this + " is silent:\n" + log(), e);
    }
    if (!log().contains(text)) {
      throw new IllegalStateException(this + " ended before \"" + text + "\":\n" + log());
    }
    return this;
  }

  /** Waits for it to end by itself, and gives its exit status. */
  public int awaitExit() {
    if (!Unchecked.get(() -> process.waitFor(Wait.PATIENCE.toSeconds(), SECONDS))) {
      close();
      throw new IllegalStateException(this + " did not end:\n" + log());
    }
    return process.exitValue();
  }

  /** Sends a signal, named as in {@code HUP}. */
  public void signal(String signal) {
    if (!isAlive()) {
      throw new IllegalStateException(this + " has ended:\n" + log());
    }
    List<String> kill = List.of("sh", "-c", "kill -s " + signal + " " + pid());
    new Program(kill, Redirect.DISCARD, log).awaitExit();
  }

  /** Sends SIGTERM, and gives the exit status. */
  public int stop() {
    process.destroy();
    return awaitExit();
  }

  /** Kills it, with no chance to say goodbye. */
  @Override
  public void close() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    Unchecked.run(() -> process.destroyForcibly().waitFor());
  }

  public synchronized void writeLine(String line) {
    Unchecked.run(
        () -> {
          process.getOutputStream().write((line + "\n").getBytes(UTF_8));
          process.getOutputStream().flush();
        });
  }

  public BufferedReader output() {
    return process.inputReader(UTF_8);
  }

  @Override
  public String toString() {
    return String.join(" ", command);
  }
}
