//! Instances, results, tables, networks and models of rtst as files.
