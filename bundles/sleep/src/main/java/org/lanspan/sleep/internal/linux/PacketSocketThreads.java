package org.lanspan.sleep.internal.linux;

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
import org.lanspan.sleep.internal.frame.PacketSocket;

/**
 * Opens Linux packet sockets and reads each on a thread of its own, since Java's selector cannot
 * wait on a native socket.
 */
public final class PacketSocketThreads implements PacketSocket.Opener {
  private static final int BURST_FRAMES = 64;
  private static final long BURST_MILLIS = 50;
  private static final long JOIN_MILLIS = 5000;

  private final Executor loop;
  private final Set<Thread> threads = ConcurrentHashMap.newKeySet();
  private @Nullable Libc libc;

  public PacketSocketThreads(Executor loop) {
    this.loop = loop;
  }

  @Override
  public Cancellable open(List<InetAddress> addresses, PacketSocket.Listener listener) {
    Reader reader = new Reader(addresses, listener);
    Thread thread = new Thread(reader, "lanspan-sleep");
    thread.setDaemon(true);
    threads.add(thread);
    thread.start();
    return reader;
  }

  /** Waits for the threads, whose sockets must have been cancelled. Not for the loop. */
  public void close() {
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
    private final PacketSocket.Listener listener;
    private final CountDownLatch cancelled = new CountDownLatch(1);
    private final Semaphore room = new Semaphore(BURST_FRAMES);
    private @Nullable LinuxPacketSocket reading;

    Reader(List<InetAddress> addresses, PacketSocket.Listener listener) {
      this.addresses = addresses;
      this.listener = listener;
    }

    @Override
    public void run() {
      try (LinuxPacketSocket socket =
          new LinuxPacketSocket(libc(), indexOf(addresses), this::fail)) {
        socket.open();
        serve(socket);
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

    /**
     * Returns only once the loop has cancelled the socket, so that it never uses a closed
     * descriptor.
     */
    private void serve(LinuxPacketSocket socket) throws InterruptedException {
      setReading(socket);
      try {
        post(() -> listener.opened(socket));
        read(socket);
      } catch (IOException | RuntimeException e) {
        fail("cannot read the packet socket: " + e.getMessage());
        cancelled.await();
      } finally {
        setReading(null);
      }
    }

    /** A flood waits in the socket's buffer, where the kernel drops and counts the excess. */
    private void read(LinuxPacketSocket socket) throws IOException, InterruptedException {
      while (isOpen()) {
        long start = System.nanoTime();
        for (int frames = 0; frames < BURST_FRAMES && isOpen(); frames++) {
          byte[] frame = socket.receive();
          room.acquire();
          post(
              () -> {
                room.release();
                listener.received(frame);
              });
        }
        if (cancelled.await(BURST_MILLIS - (System.nanoTime() - start) / 1_000_000, MILLISECONDS)) {
          return;
        }
      }
    }

    private synchronized void setReading(@Nullable LinuxPacketSocket socket) {
      reading = socket;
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
