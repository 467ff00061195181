package org.lanspan.sleep.internal;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.Cancellable;

/** Opens real taps. Each has a thread, since Java's selector cannot wait on a foreign socket. */
final class PacketTaps implements Tap.Opener {
  private static final int BURST_FRAMES = 64;
  private static final long BURST_MILLIS = 50;
  private static final long JOIN_MILLIS = 5000;

  private final Executor loop;
  private final Set<Thread> threads = ConcurrentHashMap.newKeySet();
  private @Nullable Libc libc;

  PacketTaps(Executor loop) {
    this.loop = loop;
  }

  @Override
  public Cancellable open(List<InetAddress> addresses, Tap.Listener listener) {
    Reader reader = new Reader(addresses, listener);
    Thread thread = new Thread(reader, "lanspan-sleep");
    thread.setDaemon(true);
    threads.add(thread);
    thread.start();
    return reader;
  }

  /** Waits for the taps, which must have been cancelled. Not for the loop. */
  void close() {
    try {
      for (Thread thread : threads) {
        thread.join(JOIN_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    synchronized (this) {
      if (libc != null && threads.isEmpty()) {
        libc.close();
      }
    }
  }

  private synchronized Libc libc() throws IOException {
    try {
      if (libc == null) {
        libc = new Libc();
      }
      return libc;
    } catch (LinkageError e) {
      throw new IOException(
          "JNA cannot be loaded; it needs glibc on x86_64, aarch64 or armhf, and a folder where it may write and run code (-Djna.tmpdir=DIR in JAVA_OPTS): "
              + e.getMessage(),
          e);
    }
  }

  private static int indexOf(List<InetAddress> addresses) throws IOException {
    return NetworkInterface.networkInterfaces()
        .filter(device -> device.inetAddresses().toList().containsAll(addresses))
        .findFirst()
        .orElseThrow(() -> new IOException("no interface has the link's addresses"))
        .getIndex();
  }

  private final class Reader implements Runnable, Cancellable {
    private final List<InetAddress> addresses;
    private final Tap.Listener listener;
    private final CountDownLatch cancelled = new CountDownLatch(1);
    private final Semaphore room = new Semaphore(BURST_FRAMES);
    private @Nullable Sockets reading;

    Reader(List<InetAddress> addresses, Tap.Listener listener) {
      this.addresses = addresses;
      this.listener = listener;
    }

    @Override
    public void run() {
      try (Sockets sockets = new Sockets(libc(), indexOf(addresses), this::fail)) {
        sockets.open();
        serve(sockets);
      } catch (IOException | InterruptedException | RuntimeException e) {
        fail("cannot open a packet socket: " + e.getMessage());
      } finally {
        threads.remove(Thread.currentThread());
      }
    }

    @Override
    public synchronized void cancel() {
      cancelled.countDown();
      room.release();
      if (reading != null) {
        reading.interrupt();
      }
    }

    /** Returns only once the loop has let go, which could otherwise use a closed descriptor. */
    private void serve(Sockets sockets) throws InterruptedException {
      setReading(sockets);
      try {
        post(() -> listener.opened(sockets));
        read(sockets);
      } catch (IOException | RuntimeException e) {
        fail("cannot read the packet socket: " + e.getMessage());
        cancelled.await();
      } finally {
        setReading(null);
      }
    }

    /** A flood waits in the socket's buffer, where the kernel drops and counts the excess. */
    private void read(Sockets sockets) throws IOException, InterruptedException {
      while (isOpen()) {
        long start = System.nanoTime();
        for (int frames = 0; frames < BURST_FRAMES && isOpen(); frames++) {
          byte[] frame = sockets.receive();
          room.acquire();
          post(
              () -> {
                room.release();
                listener.heard(frame);
              });
        }
        if (cancelled.await(BURST_MILLIS - (System.nanoTime() - start) / 1_000_000, MILLISECONDS)) {
          return;
        }
      }
    }

    private synchronized void setReading(@Nullable Sockets sockets) {
      reading = sockets;
    }

    private void fail(String reason) {
      post(() -> listener.failed(reason));
    }

    private void post(Runnable event) {
      loop.execute(
          () -> {
            if (isOpen()) {
              event.run();
            }
          });
    }

    private boolean isOpen() {
      return cancelled.getCount() > 0;
    }
  }
}
