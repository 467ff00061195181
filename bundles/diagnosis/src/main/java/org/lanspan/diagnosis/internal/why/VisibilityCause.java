package org.lanspan.diagnosis.internal.why;

/**
 * The main reason that {@code why} gives for a service being visible or hidden. In lower case these
 * are public, as the JSON field {@code cause}.
 */
enum VisibilityCause {
  SAME_LINK,
  ALLOWED_BY_RULE,
  HIDDEN_BY_RULE,
  NOT_SERVED,
  UNUSABLE_ADDRESSES,
  UNRESOLVED,
  NOT_LISTED,
  NEVER_HEARD,
  LINK_SILENT,
  LINK_DOWN;

  boolean isVisible() {
    return this == SAME_LINK || this == ALLOWED_BY_RULE;
  }
}
