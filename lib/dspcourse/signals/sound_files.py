"""Compare a sound file's header with its content, since the decoder believes the header.

A recorder that is stopped early, or that writes to a pipe, leaves lengths unset. They are filled in
here, in memory. A file that has lost part of its sound raises `Incomplete`.
"""

import re
from itertools import pairwise
from typing import Literal

CUT_SHORT = "cut short, as by an interrupted download or copy"
DAMAGED = "damaged: part of its sound cannot be decoded"
PLACEHOLDER = 0x7F000000  # a size from here up is what programs write when they do not know it

MP3_RATES = {3: (44100, 48000, 32000), 2: (22050, 24000, 16000), 0: (11025, 12000, 8000)}
MPEG1_KBPS = (0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 0)
MPEG2_KBPS = (0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160, 0)


class Incomplete(ValueError):
    """The file cannot be read whole. The message completes the sentence "it is ..."."""


def streams(content: bytes, kind: str) -> list[bytes]:
    """Return the recordings in a file of libsndfile's format `kind`, each with its true length."""
    if kind == "MP3":
        return _mp3_streams(content)
    if kind == "OGG":
        return _ogg_streams(content)
    if content[:4] in (b"RIFF", b"RIFX", b"FORM"):
        return [_with_true_sizes(content)]
    if kind in ("RF64", "W64"):
        stated = int.from_bytes(content[20:28] if kind == "RF64" else content[16:24], "little")
        if len(content) < stated < 2**62:
            raise Incomplete(CUT_SHORT)
    if content[:4] == b".snd":
        start, size = int.from_bytes(content[4:8]), int.from_bytes(content[8:12])
        if len(content) - start < size < PLACEHOLDER:
            raise Incomplete(CUT_SHORT)
    return [content]


def _with_true_sizes(content: bytes) -> bytes:
    """Check the chunk of samples in a WAV or AIFF file. Extend it over samples that follow it."""
    order: Literal["little", "big"] = "little" if content[:4] == b"RIFF" else "big"
    start = 20  # of a chunk's data, which follows its name and its size
    while start <= len(content):
        size = int.from_bytes(content[start - 4 : start], order)
        if content[start - 8 : start - 4] in (b"data", b"SSND"):
            break
        start += size + size % 2 + 8
    else:
        return content
    held, end = len(content) - start, start + size
    if held + 1 < size < PLACEHOLDER and size not in (len(content), len(content) - 8):
        raise Incomplete(CUT_SHORT)
    if size >= held - 1 or any(_is_metadata(content, i, order) for i in (end, end + size % 2)):
        return content
    if size and (int.from_bytes(content[4:8], order) > end or not any(content[end:])):
        return content  # what follows the samples was counted in the header, or is padding
    total, samples = (min(n, 2**32 - 1).to_bytes(4, order) for n in (len(content) - 8, held))
    return content[:4] + total + content[8 : start - 4] + samples + content[start:]


def _is_metadata(content: bytes, at: int, order: Literal["little", "big"]) -> bool:
    """Whether a tag starts here, or a chunk: four letters, and a size that fits in the file."""
    if content.startswith((b"ID3", b"TAG", b"APETAGEX"), at):
        return True
    size = int.from_bytes(content[at + 4 : at + 8], order)
    return bool(re.fullmatch(rb"[ -~]{4}", content[at : at + 4])) and at + 8 + size <= len(content)


def _ogg_streams(content: bytes) -> list[bytes]:
    """Walk the pages. Split a chain of recordings, of which the decoder would read the first."""
    ends, at, unfinished = [0], 0, 0
    while content.startswith(b"OggS", at) and at + 27 <= len(content):
        flags, table = content[at + 5], at + 27
        at = table + content[at + 26] + sum(content[table : table + content[at + 26]])
        unfinished += bool(flags & 2) - bool(flags & 4)  # the first and last pages of a stream
        if not unfinished:
            ends.append(at)
    if content.find(b"OggS", at + 1) >= 0:
        raise Incomplete(DAMAGED)
    if unfinished or at > len(content):
        raise Incomplete(CUT_SHORT)
    return [content[start:end] for start, end in pairwise(ends)]


def _mp3_streams(content: bytes) -> list[bytes]:
    """Walk the frames. A new recording starts at each length header, and at a change of format."""
    recordings: list[list[bytes]] = []
    at = _next_mp3_frame(content, 0)
    while at < len(content):
        frame = content[at : at + _mp3_frame_size(content[at : at + 4])]
        if not recordings or _stated_frames(frame) or _format(frame) != _format(recordings[-1][0]):
            recordings.append([])
        recordings[-1].append(frame)
        at += len(frame)
        if not _mp3_frame_size(content[at : at + 4]):
            is_tag = content.startswith((b"ID3", b"TAG", b"APETAGEX", b"LYRICS"), at)
            at = _next_mp3_frame(content, at)
            if at < len(content) and not is_tag:
                raise Incomplete(DAMAGED)
    return [_with_frame_count(frames) for frames in recordings] or [content]


def _next_mp3_frame(content: bytes, at: int) -> int:
    """Skip any tag, and find where three frames follow one another."""
    while content.startswith(b"ID3", at):
        at += 10 + sum(byte << 7 * (3 - i) for i, byte in enumerate(content[at + 6 : at + 10]))
    for sync in re.compile(rb"\xff(?=[\xe2\xe3\xf2\xf3\xfa\xfb])").finditer(content, at):
        end = sync.start()
        for _ in range(3):
            end += (size := _mp3_frame_size(content[end : end + 4]))
        if size and content[end - size + 1] == content[sync.end()]:
            return sync.start()
    return len(content)


def _mp3_frame_size(header: bytes) -> int:
    """Return the bytes in the Layer III frame that has this header, or 0 if it is not one."""
    if len(header) < 4 or header[0] != 0xFF or header[1] & 0xE6 != 0xE2:
        return 0
    version, rate, padding = header[1] >> 3 & 3, header[2] >> 2 & 3, header[2] >> 1 & 1
    kbps = (MPEG1_KBPS if version == 3 else MPEG2_KBPS)[header[2] >> 4]
    if version == 1 or rate == 3 or not kbps:
        return 0
    return (144 if version == 3 else 72) * 1000 * kbps // MP3_RATES[version][rate] + padding


def _format(frame: bytes) -> tuple[int, int, bool]:
    """Return the MPEG version, the code of the sampling rate, and whether there is one channel."""
    return frame[1] >> 3 & 3, frame[2] >> 2 & 3, frame[3] >> 6 == 3


def _xing_position(frame: bytes) -> int:
    version, _, mono = _format(frame)
    return 4 + ((17 if mono else 32) if version == 3 else (9 if mono else 17))


def _stated_frames(frame: bytes) -> int:
    """Return the count in a Xing length header, or 0 if this frame holds none."""
    header = frame[_xing_position(frame) :][:12]
    has_count = len(header) == 12 and header[:4] in (b"Xing", b"Info") and header[7] & 1
    return int.from_bytes(header[8:]) if has_count else 0


def _with_frame_count(frames: list[bytes]) -> bytes:
    """Join the frames. Without a count, the decoder takes the first frame's size for them all."""
    stated, first = _stated_frames(frames[0]), frames[0]
    if stated > len(frames) or (stated and len(frames[-1]) < _mp3_frame_size(frames[-1])):
        raise Incomplete(CUT_SHORT)
    if stated >= len(frames) - 1 or (not stated and len({f[2] >> 4 for f in frames}) == 1):
        return b"".join(frames)
    frames = frames[1:] if stated else frames
    header = bytes([0xFF, first[1] | 1, 0x90 | first[2] & 0x0C, first[3]])
    xing = header.ljust(_xing_position(first), b"\0") + b"Xing\0\0\0\1" + len(frames).to_bytes(4)
    return b"".join([xing.ljust(_mp3_frame_size(header), b"\0"), *frames])
