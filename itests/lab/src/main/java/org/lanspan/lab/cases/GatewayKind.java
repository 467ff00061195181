package org.lanspan.lab.cases;

/** The program that joins the links in a field case: Lanspan, or avahi's reflector. */
public enum GatewayKind {
  LANSPAN,
  REFLECTOR
}
