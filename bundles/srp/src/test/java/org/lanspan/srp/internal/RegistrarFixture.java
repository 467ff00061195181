package org.lanspan.srp.internal;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.lanspan.testkit.SrpDevice;
import org.xbill.DNS.Type;

/** A test with a fresh registrar. */
abstract class RegistrarFixture {
  static final SrpDevice LAMP = new SrpDevice("lamp");
  static final SrpDevice OTHER = new SrpDevice("other");
  static final String LIGHT = "light._hap._udp";

  @TempDir Path folder;
  TestRegistrar srp;

  @BeforeEach
  void startRegistrar() {
    srp = new TestRegistrar(folder);
  }

  /** The host {@code lamp}, for an hour and with its key for a day. */
  static SrpDevice.Draft host() {
    return LAMP.update("192.168.2.20");
  }

  /** The same with one service. */
  static SrpDevice.Draft lamp() {
    return host().service(LIGHT, 5683, "on=1");
  }

  List<String> browse() {
    return srp.lookup("_hap._udp", Type.PTR);
  }
}
