package org.lanspan.lab.cases;

/** What joins the links. */
public enum Gateway {
  LANSPAN,
  REFLECTOR
}
