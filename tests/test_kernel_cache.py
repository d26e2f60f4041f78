"""A damaged cache of compiled kernels heals."""

import pytest

from fairvrp_kit.kernels import jit


def triple(value):
    return 3 * value


def flip_a_bit(content):
    middle = len(content) // 2
    return content[:middle] + bytes([content[middle] ^ 1]) + content[middle + 1 :]


DAMAGE = {"emptied": lambda content: b"", "cut": lambda content: content[:-100], "flipped": flip_a_bit}


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_file_is_compiled_again_once(suffix, damage, tmp_path, monkeypatch):
    def comes_from_the_cache():
        compiled = jit.kernel(triple)
        assert compiled(14) == 42
        return bool(compiled.stats.cache_hits)

    monkeypatch.setattr(jit, "_cache_root", lambda: tmp_path)
    monkeypatch.setattr(jit, "_fingerprint", lambda *_: "tiny")
    assert [comes_from_the_cache(), comes_from_the_cache()] == [False, True]
    (file,) = tmp_path.rglob(f"*.{suffix}")
    file.write_bytes(DAMAGE[damage](file.read_bytes()))
    assert [comes_from_the_cache(), comes_from_the_cache()] == [False, True]
