// The simulation as papers in this field write it: one ball at a time, with the rule in a std::function.
// Prints the seconds that one run takes, and its gap. Usage: loop RULE N M

#include <algorithm>
#include <chrono>
#include <functional>
#include <iostream>
#include <map>
#include <random>
#include <string>
#include <vector>

using Generator = std::mt19937_64;
// A rule sees the loads of two sampled bins, and says whether the second takes the ball.
using Rule = std::function<bool(size_t, size_t, Generator&)>;

static std::vector<size_t> simulate(const Rule& second, size_t n, size_t m) {
  Generator generator(1);
  std::uniform_int_distribution<size_t> bin(0, n - 1);
  std::vector<size_t> load(n);
  for (size_t ball = 0; ball < m; ++ball) {
    size_t i = bin(generator), j = bin(generator);
    ++load[second(load[i], load[j], generator) ? j : i];
  }
  return load;
}

int main(int argc, char** argv) {
  const std::map<std::string, Rule> rules = {
      {"two-choice", [](size_t a, size_t b, Generator&) { return a > b; }},
      {"g-bounded", [](size_t a, size_t b, Generator&) { return (a > b) != (std::max(a, b) - std::min(a, b) <= 16); }},
      {"threshold", [](size_t a, size_t, Generator&) { return a > 1000; }},
      {"heavier", [](size_t a, size_t b, Generator&) { return a < b; }},
      {"probabilistic", [](size_t a, size_t b, Generator& g) { return std::bernoulli_distribution(0.5)(g) && a > b; }},
  };
  if (argc != 4 || !rules.count(argv[1])) {
    std::cerr << "usage: loop RULE N M\n";
    return 2;
  }
  const size_t n = std::stod(argv[2]), m = std::stod(argv[3]);
  const auto started = std::chrono::steady_clock::now();
  const auto load = simulate(rules.at(argv[1]), n, m);
  const size_t highest = *std::max_element(load.begin(), load.end());
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - started;
  std::cout << elapsed.count() << ' ' << highest - double(m) / n << '\n';
}
