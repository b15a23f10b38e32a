#include "vm/native/toolchain/digest.h"

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

namespace fuda::toolchain {
namespace {

constexpr std::size_t block_size = 128;

using Chain = std::array<std::uint64_t, 8>;
using Block = std::array<std::uint64_t, 16>;

constexpr Chain initial_chain = {0x6a09e667f3bcc908, 0xbb67ae8584caa73b, 0x3c6ef372fe94f82b,
                                 0xa54ff53a5f1d36f1, 0x510e527fade682d1, 0x9b05688c2b3e6c1f,
                                 0x1f83d9abfb41bd6b, 0x5be0cd19137e2179};

// The order in which each round takes the words of a block, one hexadecimal digit for each.
constexpr std::uint64_t word_orders[] = {
    0x0123456789abcdef, 0xea489fd61c02b753, 0xb8c052fdae367194, 0x7931dcbe265a40f8,
    0x905724afe1bc683d, 0x2c6a0b834d75fe19, 0xc51fed4a0763928b, 0xdb7ec13950f4862a,
    0x6fe9b308c2d714a5, 0xa2847615fb9e3cd0, 0x0123456789abcdef, 0xea489fd61c02b753};

// Little-endian, and padded with zeros.
Block block_of(std::string_view bytes) {
  Block block{};
  if (std::endian::native == std::endian::little && bytes.size() == block_size) {
    std::memcpy(block.data(), bytes.data(), block_size);
    return block;
  }
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    block[i / 8] |= std::uint64_t{static_cast<unsigned char>(bytes[i])} << (i % 8 * 8);
  }
  return block;
}

[[gnu::flatten]] void compress(Chain& chain, const Block& block, std::uint64_t bytes_so_far,
                               bool is_last) {
  Block v{};
  for (std::size_t i = 0; i < chain.size(); ++i) {
    v[i] = chain[i];
    v[i + 8] = initial_chain[i];
  }
  v[12] ^= bytes_so_far;
  if (is_last) v[14] = ~v[14];
    // Unrolled, the indices are constants and the words stay in registers.
#pragma GCC unroll 12
  for (std::uint64_t order : word_orders) {
    const auto half_mix = [&](int a, int b, int c, int d, int first_turn, int second_turn) {
      order = std::rotl(order, 4);
      v[a] += v[b] + block[order & 15];
      v[d] = std::rotr(v[d] ^ v[a], first_turn);
      v[c] += v[d];
      v[b] = std::rotr(v[b] ^ v[c], second_turn);
    };
    const auto mix = [&](int a, int b, int c, int d) {
      half_mix(a, b, c, d, 32, 24);
      half_mix(a, b, c, d, 16, 63);
    };
#pragma GCC unroll 4
    for (int i = 0; i < 4; ++i) mix(i, 4 + i, 8 + i, 12 + i);
#pragma GCC unroll 4
    for (int i = 0; i < 4; ++i) mix(i, 4 + (i + 1) % 4, 8 + (i + 2) % 4, 12 + (i + 3) % 4);
  }
  for (std::size_t i = 0; i < chain.size(); ++i) chain[i] ^= v[i] ^ v[i + 8];
}

}  // namespace

std::string digest(std::string_view bytes) {
  constexpr std::uint64_t sequential_and_unkeyed = 0x01010000;
  Chain chain = initial_chain;
  chain[0] ^= sequential_and_unkeyed | (digest_size / 2);
  std::size_t done = 0;
  do {
    const std::string_view part = bytes.substr(done, block_size);
    done += part.size();
    compress(chain, block_of(part), done, done == bytes.size());
  } while (done < bytes.size());

  std::string digits;
  for (std::size_t i = 0; i < digest_size / 2; ++i) {
    const std::uint64_t byte = chain[i / 8] >> (i % 8 * 8);
    for (const int shift : {4, 0}) digits += "0123456789abcdef"[(byte >> shift) & 15];
  }
  return digits;
}

std::string digest_parts(std::initializer_list<std::string_view> parts) {
  std::string digests;
  for (const std::string_view part : parts) digests += digest(part);
  return digest(digests);
}

}  // namespace fuda::toolchain
