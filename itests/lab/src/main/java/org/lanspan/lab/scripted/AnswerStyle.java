package org.lanspan.lab.scripted;

/** How a {@link ScriptedResponder} answers. Each kind honours known answers (RFC 6762 §7.1). */
public enum AnswerStyle {
  /** Answers a question for any of its records with all of them. */
  ALL_RECORDS,

  /** Answers with what was asked, and the additionals of RFC 6763 §12. */
  ORDINARY,

  /** Like {@link #ORDINARY}, but takes no question except a browse that is alone in its packet. */
  BROWSE_ONLY,

  /** Like {@link #ORDINARY}, but always sends the answer to the asker's own address. */
  REPLIES_BY_UNICAST
}
