# Converts pages for asciidoctor.py until its input ends. Each message, either way, is a line of JSON.
# `asciidoctor --require` loads this, so it runs in whichever Ruby has that Asciidoctor.

require 'asciidoctor'
require 'json'
require 'timeout'

module Sitegen
  CLOCK = %w[local doc].product(%w[year date time datetime]).map(&:join).freeze
  CLOCK_REFERENCE = /\{(#{CLOCK.join '|'})\}/.freeze
  OUTPUT = $stdout.dup.binmode

  class << self
    # The reader or the block that Asciidoctor is at.
    attr_accessor :reader, :block

    def serve
      trap 'INT', 'IGNORE'
      $stdout.reopen $stderr
      $stdin.binmode
      loop { tell convert(receive) }
    end

    def ask(question)
      tell question
      receive['answer']
    end

    def message(text, cursor = nil)
      cursor ||= block ? block.source_location : reader&.cursor
      { text: text.to_s.scrub, file: cursor&.file.to_s, line: cursor&.lineno || 0 }
    end

    private

    def receive
      JSON.parse(($stdin.gets || exit!(0)).force_encoding('UTF-8'))
    end

    def tell(message)
      OUTPUT.puts JSON.generate(message)
      OUTPUT.flush
    end

    def convert(request)
      self.reader = self.block = nil
      log = Asciidoctor::LoggerManager.logger = Log.new
      html = Timeout.timeout(request['seconds']) do
        document = Asciidoctor.load request['text'], options(request)
        self.reader = document.reader
        document.parse.convert
      end
      { html: html.scrub, messages: log.messages }
    rescue Timeout::Error
      { failure: message("it passed the limit of #{request['seconds']} seconds") }
    rescue StandardError, ScriptError, SecurityError, SystemStackError => e
      { failure: message(e.message.lines.first.to_s.chomp) }
    end

    def options(request)
      file = request['file']
      suffix = File.extname file
      place = { 'docfile' => file, 'docdir' => File.dirname(file), 'docname' => File.basename(file, suffix),
                'docfilesuffix' => suffix, 'allow-uri-read' => nil }
      attributes = CLOCK.to_h { |name| [name, '@'] }.merge(request['attributes'], place)
      { safe: :safe, base_dir: File.dirname(file), attributes: attributes, sourcemap: true, parse: false }
    end
  end

  # Keeps the warnings and the errors, each with its place.
  class Log < Asciidoctor::MemoryLogger
    def add(severity, message = nil, progname = nil)
      return true if severity < ::Logger::WARN

      message ||= block_given? ? yield : progname
      text, cursor = message.is_a?(Hash) ? message.values_at(:text, :source_location) : message
      messages << Sitegen.message(text, cursor)
      true
    end
  end

  # Asciidoctor finds every file that it reads through this method: includes, and images that it embeds.
  module TrackedFiles
    def normalize_system_path(target, start = nil, *)
      file = File.absolute_path target.to_s, File.absolute_path(start.to_s, document.base_dir)
      raise SecurityError, "#{target} is outside the site" unless Sitegen.ask(file: file)

      file
    end
  end

  # The attributes of the time are empty until the text refers to one, so that only such a page depends on it.
  module TrackedClock
    def sub_attributes(text, *)
      text.scan(CLOCK_REFERENCE) do |(name)|
        document.attributes[name] = Sitegen.ask(clock: name) if document.attributes[name] == ''
      end
      super
    end
  end

  # A message about inline text has no place of its own, and gets that of its block.
  module TrackedBlock
    def convert
      Sitegen.block = self if source_location
      super
    end
  end
end

Asciidoctor::AbstractNode.prepend Sitegen::TrackedFiles, Sitegen::TrackedClock
Asciidoctor::AbstractBlock.prepend Sitegen::TrackedBlock
Sitegen.serve
