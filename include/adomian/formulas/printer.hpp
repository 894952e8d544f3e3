#pragma once

#include <adomian/formulas/notation.hpp>
#include <adomian/formulas/parameter_name.hpp>
#include <adomian/formulas/syntax.hpp>
#include <adomian/support/fail.hpp>
#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace ADOMIAN_NAMESPACE::detail::formulas {

// Writes the nodes of a tree in one notation, each once.
class printer {
 public:
  printer(syntax_tree const& tree, notation const& style) : tree_(tree), style_(style) {}

  std::string const& operator()(std::size_t node) {
    while (done_.size() <= node) {
      phrase next = write(tree_[done_.size()]);
      if ((written_ += next.text.size()) > max_written) {
        fail<std::length_error>("adomian: the formula is too long to print");
      }
      done_.push_back(std::move(next));
    }
    return done_[node].text;
  }

  // Refuses a parameter that would read as one of the functions.
  void check_names() const {
    for (syntax_node const& node : tree_) {
      if (node.is != shape::parameter) continue;
      std::string const name = style_.parameter(node.word);
      for (syntax_node const& other : tree_) {
        if (is_call(other) && name_of(other) == name) {
          refuse_name("adomian: a parameter and a function of the formula print alike: rename one", node.word);
        }
      }
    }
  }

 private:
  // Characters in all the nodes. A few steps that each use the last twice would otherwise exhaust the memory.
  static constexpr std::size_t max_written = std::size_t{1} << 27U;

  struct phrase {
    std::string text;
    binding binds = binding::atom;
    bool tall = false;
  };

  static bool is_call(syntax_node const& node) { return node.is == shape::function || node.is == shape::linear; }

  [[nodiscard]] function_form entry_for(syntax_node const& node) const {
    if (is_call(node)) {
      for (function_form const& each : style_.functions) {
        if (each.rule == node.word) return each;
      }
    }
    return {};
  }

  [[nodiscard]] form form_of(syntax_node const& node) const {
    form result = entry_for(node).written;
    for (shape_form const& each : style_.shapes) {
      if (each.is == node.is && result.pattern.empty()) result = each.written;
    }
    return result;
  }

  [[nodiscard]] std::string name_of(syntax_node const& node) const {
    std::string_view const known = entry_for(node).name;
    if (known.starts_with('\\')) return std::string(known);
    std::string text(style_.name_open);
    for (char const c : known.empty() ? std::string_view(node.word) : known) {
      if (style_.escaped.find(c) != std::string_view::npos) text += '\\';
      text += c;
    }
    return text.append(style_.name_close);
  }

  void put(phrase& into, std::size_t operand, binding needed) const {
    phrase const& inner = done_[operand];
    bool const bracketed = inner.binds < needed;
    if (bracketed) into.text += inner.tall ? style_.tall_open : "(";
    into.text += inner.text;
    if (bracketed) into.text += inner.tall ? style_.tall_close : ")";
    into.tall = into.tall || inner.tall;
  }

  void put_factor(phrase& into, std::size_t operand, binding needed) const {
    phrase const& inner = done_[operand];
    bool const bare = inner.binds >= needed;
    bool const digit = is_digit(inner.text[0]);  // which would run into the factor before
    into.text += bare && digit                            ? style_.times_before_digit
                 : bare && inner.binds == binding::prefix ? style_.times_before_prefix
                                                          : form_of({shape::product}).pattern;
    put(into, operand, needed);
  }

  [[nodiscard]] phrase list(syntax_node const& node, form const& how) const {
    phrase result{{}, how.binds};
    for (std::size_t const& operand : node.operands) {
      bool const first = &operand == &node.operands.front();
      if (node.is == shape::product) {
        binding const needed = &operand == &node.operands.back() ? binding::prefix : binding::product;
        first ? put(result, operand, needed) : put_factor(result, operand, needed);
      } else if (node.is == shape::terms && !first && tree_[operand].is == shape::negative) {
        result.text += " - ";
        put(result, tree_[operand].operands[0], binding::prefix);
      } else {
        if (!first) result.text += how.pattern;
        put(result, operand, binding::loose);
      }
    }
    return result;
  }

  [[nodiscard]] phrase fill(syntax_node const& node, form const& how) const {
    phrase result{{}, how.binds, how.tall};
    for (std::size_t at = 0; at < how.pattern.size(); ++at) {
      char const mark = how.pattern[at];
      if (mark == '@') {
        result.text += name_of(node);
      } else if (mark == '#' || mark == '&' || mark == '~') {
        auto const slot = static_cast<std::size_t>(how.pattern[++at] - '0');
        std::size_t const operand = node.operands[slot];
        binding needed = how.needs[slot];
        if (mark == '~' && done_[operand].binds == binding::prefix) needed = binding::prefix;  // ∂ ∂ u
        if (mark == '~' && done_[operand].binds >= needed) result.text += ' ';
        mark == '&' ? put_factor(result, operand, needed) : put(result, operand, needed);
      } else {
        result.text += mark;
      }
    }
    return result;
  }

  [[nodiscard]] phrase write(syntax_node const& node) const {
    if (node.is == shape::word) return {node.word};
    if (node.is == shape::parameter) return {style_.parameter(node.word)};
    if (node.is < shape::word) return list(node, form_of(node));
    if (node.is == shape::power) {
      syntax_node const& base = tree_[node.operands[0]];
      if (form const how = form_of(base); !how.raised.empty()) {
        return fill({base.is, {base.operands[0], node.operands[1]}, base.word},
                    {how.raised, binding::power, how.needs});
      }
    }
    return fill(node, form_of(node));
  }

  syntax_tree const& tree_;
  notation const& style_;
  std::vector<phrase> done_;
  std::size_t written_ = 0;
};

}  // namespace ADOMIAN_NAMESPACE::detail::formulas
