"""What the service takes on. The manual states each of these."""

BODY_BYTES = 32 * 10**6
BODY_SECONDS = 60  # for it to arrive
SEARCH_SECONDS = 300  # unless the service is given a time_limit
OVERTIME_SECONDS = 180  # past that, for reading, roads, compiling and writing
QUEUE_LENGTH = 32
QUEUE_SECONDS = 300
CONNECTIONS = 256
WORKERS = 8
