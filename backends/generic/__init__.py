"""Operations that an engine lacks, written once on the operations that it has."""
