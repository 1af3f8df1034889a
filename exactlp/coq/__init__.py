"""A proved bound as one file for Coq, whose last theorem speaks of games, or of a user's own rows.

The fixed part of each file is in theory/. The exporter adds the certificate's numbers and steps, which a
checker that is proved sound in Coq then runs. So a fault here can make Coq refuse a file, or state another
theorem in plain sight, but cannot make a false one.
"""

from exactlp.coq.export import check_exportable, coq_text, name_fault
