"""A sound file is read whole, or refused with the cause."""

import io

import numpy as np
import pytest
import soundfile
from numpy.testing import assert_array_equal

import dspcourse as dsp

NOISE = np.random.default_rng(0).integers(-9000, 9000, 4000) / 2**15
LOUD_THEN_QUIET = np.r_[NOISE, 0.3 * np.sin(0.1 * np.arange(60000))]


def encoded(x, kind, subtype=None, fs=16000, **options):
    soundfile.write(buffer := io.BytesIO(), x, fs, subtype, format=kind, **options)
    return buffer.getvalue()


@pytest.fixture
def load(tmp_path):
    def read(content):
        (tmp_path / "sound").write_bytes(content)
        return dsp.load_audio(tmp_path / "sound").values

    return read


WAV = encoded(NOISE, "WAV")


@pytest.mark.parametrize(
    ("total", "samples"), [(0, 0), (36, 0), (2036, 2000), (2**32 - 1,) * 2, (2**31 - 1,) * 2]
)
def test_a_wav_whose_sizes_were_never_finished(load, total, samples):
    total, samples = (size.to_bytes(4, "little") for size in (total, samples))
    assert_array_equal(load(WAV[:4] + total + WAV[8:40] + samples + WAV[44:]), NOISE)


def test_an_aiff_whose_sizes_were_never_finished(load):
    content = bytearray(encoded(NOISE, "AIFF"))
    for at in (4, content.index(b"COMM") + 10, content.index(b"SSND") + 4):
        content[at : at + 4] = bytes(4)
    assert_array_equal(load(content), NOISE)


@pytest.mark.parametrize(
    "content",
    [
        WAV[:36] + b"note\3\0\0\0abc\0" + WAV[36:],
        WAV + b"LIST\4\0\0\0INFO",
        WAV + b"TAG" + bytes(125),
        WAV + bytes(468),
        encoded(NOISE, "RF64"),
        encoded(NOISE, "WAV", endian="BIG"),
    ],
    ids=["odd chunk", "last chunk", "tag", "padding", "RF64", "RIFX"],
)
def test_what_is_not_sound_is_left_out(load, content):
    assert_array_equal(load(content), NOISE)


@pytest.mark.parametrize("subtype", ["GSM610", "G721_32", "IMA_ADPCM"])
def test_telephone_codecs(load, subtype):
    tone = 0.3 * np.sin(0.1 * np.arange(4000))
    assert dsp.snr_db(tone, load(encoded(tone, "WAV", subtype, 8000))[:4000]) > 10


@pytest.mark.parametrize("fs", [8000, 16000, 44100])
@pytest.mark.parametrize("channels", [1, 2])
@pytest.mark.parametrize("tag", [b"", b"ID3\3\0\0\0\0\1\0" + bytes(128)], ids=["plain", "ID3"])
def test_a_variable_rate_mp3_without_a_length_header(load, fs, channels, tag):
    content = encoded(np.outer(LOUD_THEN_QUIET, np.ones(channels)), "MP3", fs=fs)
    second_frame = content.index(content[:2], content.index(b"LAME"))
    whole, x = load(content), load(tag + content[second_frame:])
    assert len(whole) == len(LOUD_THEN_QUIET)
    np.testing.assert_allclose(x[576:][: len(whole)], whole, atol=1e-6)  # after the encoder's delay


@pytest.mark.parametrize("kind", ["MP3", "OGG"])
def test_joined_recordings(load, kind):
    first, second = encoded(NOISE, kind), encoded(LOUD_THEN_QUIET, kind)
    assert_array_equal(load(first + second), np.r_[load(first), load(second)])
    with pytest.raises(ValueError, match="different sampling rates"):
        load(first + encoded(NOISE, kind, fs=8000))


@pytest.mark.parametrize("kind", ["WAV", "AIFF", "AU", "RF64", "W64", "OGG", "MP3", "FLAC"])
@pytest.mark.parametrize("kept", [0.8, 0.998])
def test_a_truncated_file_is_refused(load, kind, kept):
    content = encoded(np.tile(NOISE, 20), kind)
    with pytest.raises(ValueError, match="damaged" if kind == "FLAC" else "cut short"):
        load(content[: int(kept * len(content))])


@pytest.mark.parametrize("kind", ["OGG", "MP3", "FLAC"])
def test_a_file_with_a_hole_is_refused(load, kind):
    content = bytearray(encoded(np.tile(NOISE, 40), kind))
    content[len(content) // 2 : len(content) // 2 + 900] = bytes(900)
    with pytest.raises(ValueError, match="damaged"):
        load(content)
