"""Opens a cache that this very code made, or else an empty one."""

from sitegen.pipeline.cache.database import CacheDamaged, Database
from sitegen.pipeline.cache.store import Cache


def open_cache(file: str, identity: str) -> Cache:
    """Raises CacheDamaged for a cache with another identity."""
    database = Database.open(file)
    try:
        cache = Cache(database, file)
        stored = cache.meta("identity")
        if stored is None and cache.meta("stamp") is None:
            cache.set_meta("identity", identity)
        elif stored != identity:
            raise CacheDamaged
    except BaseException:
        database.close()
        raise
    return cache
