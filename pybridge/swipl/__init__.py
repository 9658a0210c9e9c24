"""The bridge to SWI-Prolog: a worker process that runs pyswip, and its client."""
