"""The files of JMVA, the analytic solver of Java Modelling Tools."""

from queuecast.formats.jmva.reading import read_jmva
from queuecast.formats.jmva.writing import write_jmva

__all__ = ["read_jmva", "write_jmva"]
